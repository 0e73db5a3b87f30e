import { unescape } from 'node:querystring';
import { Cluster, Redis, type RedisOptions } from 'ioredis';
import type { Address, RedisConfig } from '../../config/config.js';
import { sentinelTlsOptions, tlsForHosts } from './tls.js';

export type RedisClient = Redis | Cluster;

export const COMMAND_TIMEOUT_MS = 1200;

const retryDelay = (attempt: number) => Math.min(attempt * 50, 500);

const FAIL_QUICKLY = {
  // By default a command waits without limit, and may run long after its caller has given up.
  autoResendUnfulfilledCommands: false,
  maxRetriesPerRequest: 0,
  commandTimeout: COMMAND_TIMEOUT_MS,
  // A connection that has gone silent is replaced.
  socketTimeout: 2 * COMMAND_TIMEOUT_MS,
  connectTimeout: 2 * COMMAND_TIMEOUT_MS,
  disconnectTimeout: 100,
  autoResubscribe: false,
} satisfies RedisOptions;

/** Returns a client for one server, for the primary that sentinels name, or for a cluster. It connects at once. */
export function createClient(config: RedisConfig): RedisClient {
  if (config.cluster) return clusterClient(config.cluster, config);
  const client = new Redis({
    ...FAIL_QUICKLY,
    ...(config.url === undefined ? throughSentinels(config) : atUrl(new URL(config.url), config)),
    enableOfflineQueue: false,
    retryStrategy: retryDelay,
    // After a failover the address may still lead to the old primary.
    reconnectOnError: (error) => error.message.startsWith('READONLY'),
  });
  client.on('error', (error: { command?: { name: string } }) => {
    // If its database is refused, ioredis would continue in database 0, which may be someone else's.
    if (error.command?.name === 'select') client.disconnect(true);
  });
  allowMissingInfo(client);
  return client;
}

function atUrl(url: URL, config: RedisConfig) {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const secure = url.protocol === 'rediss:' || config.tls;
  return {
    host,
    port: Number(url.port || 6379),
    username: config.username ?? unescape(url.username),
    password: config.password ?? unescape(url.password),
    db: config.db ?? Number(url.pathname.slice(1)),
    tls: secure ? tlsForHosts(config)(host) : undefined,
  };
}

function throughSentinels(config: RedisConfig) {
  const { sentinels = [], name, username, password, sentinelUsername, sentinelPassword, db } = config;
  return {
    // ioredis adds to the list and reorders it.
    sentinels: sentinels.map((address) => ({ ...address })),
    name,
    username,
    password,
    sentinelUsername,
    sentinelPassword,
    db,
    ...(config.tls && sentinelTlsOptions(tlsForHosts(config, sentinels))),
    sentinelCommandTimeout: COMMAND_TIMEOUT_MS,
    sentinelRetryStrategy: retryDelay,
    // A demoted primary may go on taking writes that are then thrown away, so disconnect as soon as the sentinels announce a failover.
    failoverDetector: true,
    sentinelReconnectStrategy: () => 1000,
  };
}

function clusterClient(nodes: Address[], config: RedisConfig): Cluster {
  const { username, password } = config;
  const tlsFor = config.tls ? tlsForHosts(config, nodes) : undefined;
  const cluster = new Cluster(nodes, {
    redisOptions: { ...FAIL_QUICKLY, username, password, tls: tlsFor && {} },
    enableOfflineQueue: false,
    clusterRetryStrategy: retryDelay,
    // Retries are 100 ms apart, and must end about when the caller gives up.
    maxRedirections: 8,
    // Host names are not resolved here, or certificates would be checked against addresses.
    dnsLookup: (hostname, done) => done(null, hostname),
  });
  // This runs before the client connects to the node.
  return cluster.on('+node', (node: Redis) => {
    node.options.tls = tlsFor?.(node.options.host ?? '');
    allowMissingInfo(node);
  });
}

/**
 * ioredis is ready only once INFO has answered, and hardened servers rename or deny that command. It reads the
 * server's role there, so that a sentinel cannot lead it to a replica, and HELLO tells that too.
 */
function allowMissingInfo(client: Redis): void {
  const ask = (command: string) =>
    client.call(command).catch((error: unknown) => {
      const isReply = error instanceof Error && error.name === 'ReplyError';
      if (!isReply || /^(NOAUTH|DENIED|LOADING|ERR max)/.test(error.message)) throw error;
    });
  async function readInfo(): Promise<unknown> {
    const info = await ask('info');
    if (info !== undefined) return info;
    const fields = ((await ask('hello')) ?? []) as string[];
    return fields.includes('role') ? `role:${fields[fields.indexOf('role') + 1] ?? ''}` : '';
  }
  const info = (callback: (error: unknown, info?: unknown) => void) =>
    readInfo().then((text) => callback(null, text), callback);
  Object.assign(client, { info });
}
