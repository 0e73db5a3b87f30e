import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { freePort, type Program, startProgram, tempDir, waitFor } from './programs.ts';

export interface RedisServer {
  url: string;
  port: number;
  /** Shuts the server down, saving its data. */
  stop(): Promise<void>;
  /** Kills the server at once, saving nothing. */
  kill(): Promise<void>;
  /** Starts the server again, on the same port and with the saved data. */
  start(): Promise<void>;
  /** Freezes the server: connections stay open and nothing answers. */
  pause(): void;
  resume(): void;
  /** Runs one command on a connection of its own. */
  command(name: string, ...args: (string | number)[]): Promise<unknown>;
}

interface RedisOptions {
  password?: string;
  /** From `makeCertificate`. With one, the server speaks only TLS. */
  certificate?: { files: { cert: string; key: string }; cert: Buffer };
  /** Lines for its config file. */
  lines?: string[];
  sentinel?: boolean;
}

/** Starts a real, empty Redis that lasts until the test file ends. */
export async function startRedis(options: RedisOptions = {}): Promise<RedisServer> {
  const { password, certificate, lines = [], sentinel } = options;
  const [port, folder] = [await freePort(), tempDir()];
  const url = `${certificate ? 'rediss' : 'redis'}://127.0.0.1:${port}`;
  const settings = [
    'bind 127.0.0.1',
    `dir "${folder}"`,
    ...(certificate ? overTls(port, certificate.files) : [`port ${port}`]),
    ...(password ? [`requirepass "${password}"`] : []),
    // A save point that is never reached, but makes Redis save when it shuts down.
    ...(sentinel ? [] : ['save 86400 1']),
    ...lines,
  ];
  const args = [join(folder, 'redis.conf'), ...(sentinel ? ['--sentinel'] : [])];
  writeFileSync(args[0], `${settings.join('\n')}\n`);
  let program: Program | undefined;

  function signal(name: NodeJS.Signals) {
    if (!program) throw new Error('Redis is stopped');
    process.kill(program.pid, name);
  }

  const server: RedisServer = {
    url,
    port,
    async start() {
      if (program) return;
      program = await startProgram('redis-server', args, { port });
      await waitFor(() => server.command('PING'), 'Redis to load its data');
    },
    async stop() {
      if (!program) return;
      server.resume();
      await program.stop();
      program = undefined;
    },
    async kill() {
      await program?.stop('SIGKILL');
      program = undefined;
    },
    pause: () => signal('SIGSTOP'),
    resume: () => signal('SIGCONT'),
    async command(name, ...commandArgs) {
      const client = new Redis(url, {
        password,
        tls: certificate && { ca: certificate.cert },
        enableReadyCheck: false,
        retryStrategy: () => null,
        commandTimeout: 10_000,
        disconnectTimeout: 0,
      });
      // The command's own rejection reports a failure.
      client.on('error', () => {});
      try {
        return await client.call(name, ...commandArgs);
      } finally {
        client.disconnect();
      }
    },
  };
  await server.start();
  return server;
}

function overTls(port, { cert, key }) {
  const files = [`tls-cert-file "${cert}"`, `tls-key-file "${key}"`, `tls-ca-cert-file "${cert}"`];
  return [
    'port 0',
    `tls-port ${port}`,
    'tls-auth-clients no',
    'tls-replication yes',
    'tls-cluster yes',
    ...files,
  ];
}

const secured = ({ password, certificate }: RedisOptions) => ({
  password,
  ...(certificate && { tls: true, ca: certificate.files.cert }),
});

/** A server in cluster mode that has every slot, as serverless services offer. */
export async function startOneShard(options: RedisOptions = {}) {
  const server = await startRedis({ ...options, lines: ['cluster-enabled yes', ...(options.lines ?? [])] });
  await server.command('CLUSTER', 'ADDSLOTSRANGE', 0, 16_383);
  await waitFor(
    async () => (await server.command('CLUSTER', 'INFO')).includes('cluster_state:ok'),
    'the cluster',
  );
  return server;
}

/** Three primaries. `redis` is the setting for a gateway. */
export async function startCluster(options: RedisOptions = {}) {
  const servers = [];
  for (const slots of [
    [0, 5460],
    [5461, 10_922],
    [10_923, 16_383],
  ]) {
    const server = await startRedis({ ...options, lines: ['cluster-enabled yes'] });
    await server.command('CLUSTER', 'ADDSLOTSRANGE', ...slots);
    for (const { port } of servers) await server.command('CLUSTER', 'MEET', '127.0.0.1', port);
    servers.push(server);
  }
  for (const server of servers) {
    await waitFor(
      async () => (await server.command('CLUSTER', 'INFO')).includes('cluster_state:ok'),
      'the cluster',
    );
  }
  return { servers, redis: { cluster: [`127.0.0.1:${servers[0].port}`], ...secured(options) } };
}

/** A primary, its replica and a sentinel. The setting in `redis` first names a sentinel that is down. */
export async function startSentinel(options: RedisOptions & { password: string }) {
  const lines = [`masterauth "${options.password}"`, 'repl-diskless-sync-delay 0'];
  const primary = await startRedis({ ...options, lines });
  const replica = await startRedis({ ...options, lines: [...lines, `replicaof 127.0.0.1 ${primary.port}`] });
  await waitFor(async () => (await replica.command('INFO')).includes('master_link_status:up'), 'the replica');
  const sentinelPassword = 'a password for the sentinel';
  const sentinel = await startRedis({
    ...options,
    sentinel: true,
    password: sentinelPassword,
    lines: [
      `sentinel monitor sessions 127.0.0.1 ${primary.port} 1`,
      `sentinel auth-pass sessions "${options.password}"`,
      'sentinel down-after-milliseconds sessions 2000',
    ],
  });
  await waitFor(
    async () =>
      /master-link-status\W+ok/.test(
        JSON.stringify(await sentinel.command('SENTINEL', 'REPLICAS', 'sessions')),
      ),
    'the sentinel to know the replica',
  );
  const sentinels = [await freePort(), sentinel.port].map((port) => `127.0.0.1:${port}`);
  return {
    primary,
    replica,
    sentinel,
    redis: { sentinels, name: 'sessions', sentinelPassword, ...secured(options) },
  };
}
