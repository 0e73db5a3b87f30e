import { Redis } from 'ioredis';
import { freePort, type Program, startProgram, tempDir, waitFor } from './programs.ts';

export interface RedisServer {
  url: string;
  port: number;
  /** Shuts the server down, saving its data. */
  stop(): Promise<void>;
  /** Starts it again, on the same port and with the saved data. */
  start(): Promise<void>;
  /** Freezes it: connections stay open and nothing answers. */
  pause(): void;
  resume(): void;
  /** Runs one command on a connection of its own. */
  command(name: string, ...args: (string | number)[]): Promise<unknown>;
}

/** Starts a real, empty Redis that lasts until the test file ends. */
export async function startRedis(): Promise<RedisServer> {
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  // A save point that is never reached, but makes Redis save when it shuts down.
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--dir', tempDir(), '--save', '86400', '1'];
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
    pause: () => signal('SIGSTOP'),
    resume: () => signal('SIGCONT'),
    async command(name, ...commandArgs) {
      const client = new Redis(url, {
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
