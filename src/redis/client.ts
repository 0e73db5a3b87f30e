import { isIP } from 'node:net';
import { unescape } from 'node:querystring';
import { Cluster, Redis, type RedisOptions } from 'ioredis';
import { messageOf, SetupError } from '../base/setup-error.js';
import { readTextFile } from '../base/text-file.js';
import type { Address, RedisConfig } from '../config/config.js';

export type RedisClient = Redis | Cluster;

export const COMMAND_TIMEOUT = 1200;

const retryDelay = (attempt: number) => Math.min(attempt * 50, 500);

const FAIL_QUICKLY = {
  // By default a command waits without limit, and may run long after its caller has given up.
  autoResendUnfulfilledCommands: false,
  maxRetriesPerRequest: 0,
  commandTimeout: COMMAND_TIMEOUT,
  // A connection that has gone silent is replaced.
  socketTimeout: 2 * COMMAND_TIMEOUT,
  connectTimeout: 2 * COMMAND_TIMEOUT,
  disconnectTimeout: 100,
  autoResubscribe: false,
} satisfies RedisOptions;

/** A client for one server, for the primary that sentinels name, or for a cluster. It connects at once. */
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
    // Refused its database, ioredis would carry on in number 0, which may be someone else's.
    if (error.command?.name === 'select') client.disconnect(true);
  });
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
    // Hosted services pick the database by the name in the handshake, which Node sends only when told to.
    tls: secure ? { ca: readAuthorities(config), servername: isIP(host) ? undefined : host } : undefined,
  };
}

function throughSentinels(config: RedisConfig) {
  const { sentinels = [], name, username, password, sentinelUsername, sentinelPassword, db } = config;
  const tls = config.tls ? { ca: readAuthorities(config) } : undefined;
  return {
    // ioredis adds to the list and reorders it.
    sentinels: sentinels.map((address) => ({ ...address })),
    name,
    username,
    password,
    sentinelUsername,
    sentinelPassword,
    db,
    tls,
    sentinelTLS: tls,
    enableTLSForSentinelMode: config.tls,
    sentinelCommandTimeout: COMMAND_TIMEOUT,
    sentinelRetryStrategy: retryDelay,
    // A deposed primary may go on taking writes that are then thrown away, so leave it on the sentinels' word.
    failoverDetector: true,
    sentinelReconnectStrategy: () => 1000,
  };
}

function clusterClient(nodes: Address[], config: RedisConfig): Cluster {
  const { username, password } = config;
  const tls = config.tls ? { ca: readAuthorities(config) } : undefined;
  return new Cluster(nodes, {
    redisOptions: { ...FAIL_QUICKLY, username, password, tls },
    enableOfflineQueue: false,
    clusterRetryStrategy: retryDelay,
    // Retries are 100 ms apart, and must end about when the caller gives up.
    maxRedirections: 8,
    // Names stay names, or certificates would be checked against addresses.
    dnsLookup: (hostname, done) => done(null, hostname),
  });
}

function readAuthorities({ ca }: RedisConfig): string | undefined {
  try {
    return ca === undefined ? undefined : readTextFile(ca);
  } catch (error) {
    throw new SetupError(`Cannot read redis.ca: ${messageOf(error)}`);
  }
}
