import { Cluster } from 'ioredis';
import { before } from '../base/deadline.js';
import { Refusal } from '../base/errors.js';
import type { Logger } from '../base/logger.js';
import { messageOf } from '../base/setup-error.js';
import type { RedisConfig } from '../config/config.js';
import { COMMAND_TIMEOUT, createClient, type RedisClient } from './client.js';

const RESUBSCRIBE_INTERVAL = 2000;
/** Covers a cluster's redirections and retries, each of which has a time-out of its own. */
const PATIENCE = COMMAND_TIMEOUT + 200;

/** Redis that fails quickly and comes back by itself. */
export class RedisConnection {
  readonly prefix: string;
  readonly client: RedisClient;
  private readonly closers: (() => void)[] = [];
  private outage?: string;

  private constructor(
    private readonly config: RedisConfig,
    private readonly log: Logger,
  ) {
    this.prefix = config.prefix;
    this.client = this.connect();
    const told = new Set<string>();
    this.client.on('error', (error: { lastNodeError?: unknown }) => {
      const cause = messageOf(error.lastNodeError ?? error).replace(/ Retrying from scratch after \w+\./, '');
      // Each cause once: a refused connection may give way to a refused password.
      if (!told.has(cause)) log.error({ cause }, 'Cannot reach Redis; trying again');
      told.add((this.outage = cause));
    });
    this.client.on('ready', () => {
      if (this.outage !== undefined) log.info({}, 'Redis is back');
      this.outage = undefined;
      told.clear();
    });
  }

  /** Resolves after the first attempt, whatever its result: a Redis that is down is waited for. */
  static async open(config: RedisConfig, log: Logger): Promise<RedisConnection> {
    const connection = new RedisConnection(config, log);
    await firstAttempt(connection.client);
    // A cluster's nodes are connected to on first use.
    if (config.cluster) await connection.ping().catch(() => undefined);
    return connection;
  }

  /** Runs one command, or several side by side. Any failure becomes `STORE_UNAVAILABLE`. */
  async run<T>(work: (client: RedisClient) => Promise<T>): Promise<T> {
    const { client } = this;
    try {
      if (!(client instanceof Cluster)) return await work(client);
      const giveUpAt = performance.now() + PATIENCE;
      return await before(() => giveUpAt, work(client));
    } catch (error) {
      // A primary that has gone silent sends no redirection to its successor.
      if (client instanceof Cluster && client.status === 'ready') client.refreshSlotsCache();
      throw new Refusal('STORE_UNAVAILABLE', { internal: `Redis: ${this.outage ?? messageOf(error)}` });
    }
  }

  /** MGET, for keys that may lie in different slots of a cluster. */
  getMany(keys: string[]): Promise<(string | null)[]> {
    return this.run((client) =>
      client instanceof Cluster ? Promise.all(keys.map((key) => client.get(key))) : client.mget(keys),
    );
  }

  async ping(): Promise<void> {
    await this.run<unknown>((client) => (client instanceof Cluster ? pingCluster(client) : client.ping()));
  }

  async subscribe(channel: string, listener: (message: string) => void): Promise<void> {
    const subscriber = this.connect();
    let failing = false;
    const subscribe = async () => {
      if (subscriber.status !== 'ready') return;
      try {
        await subscriber.subscribe(channel);
        failing = false;
      } catch (error) {
        const cause = messageOf(error);
        if (!failing) this.log.warn({ cause }, 'Cannot subscribe in Redis; revocations take up to 5 s');
        failing = true;
      }
    };
    subscriber.on('error', () => undefined); // The main client reports outages.
    subscriber.on('message', (_channel: string, message: string) => listener(message));
    subscriber.on('ready', () => void subscribe());
    // A connection that only listens would never learn that it is dead. Subscribing again is harmless.
    const timer = setInterval(() => void subscribe(), RESUBSCRIBE_INTERVAL).unref();
    this.closers.push(() => clearInterval(timer));
    await firstAttempt(subscriber);
    await subscribe();
  }

  close(): void {
    for (const closer of this.closers.splice(0)) closer();
  }

  private connect(): RedisClient {
    const client = createClient(this.config);
    this.closers.push(() => client.disconnect());
    return client;
  }
}

function firstAttempt(client: RedisClient): Promise<void> {
  return new Promise((resolve) => {
    for (const event of ['ready', 'error', 'close']) client.once(event, () => resolve());
  });
}

/** Any one node would answer a PING, while a third of the sessions were out of reach. */
async function pingCluster(cluster: Cluster): Promise<void> {
  if (cluster.status !== 'ready') throw new Error('the cluster is not ready');
  const primaries = cluster.nodes('master');
  if (primaries.length < new Set(cluster.slots.map(([primary]) => primary)).size) {
    throw new Error('a primary of the cluster is out of reach');
  }
  const reports = await Promise.all(primaries.map((primary) => primary.cluster('INFO')));
  if (!reports.every((report) => report.includes('cluster_state:ok'))) throw new Error('the cluster is down');
}
