import { Cluster, type Redis } from 'ioredis';
import { withDeadline } from '../../base/deadline.js';
import type { Logger } from '../../base/logger.js';
import { errorMessage } from '../../base/setup-error.js';
import { matchCause, StoreFailure } from '../../base/store-failure.js';
import type { RedisConfig } from '../../config/config.js';
import { COMMAND_TIMEOUT_MS, createClient, type RedisClient } from './client.js';
import { pingCluster, tagForEachPrimary } from './cluster.js';

const RESUBSCRIBE_INTERVAL_MS = 2000;
/** Covers a cluster's redirections and retries, each of which has a time-out of its own. */
const TIMEOUT_MS = COMMAND_TIMEOUT_MS + 200;

/** Inside a script, Redis 6 wraps these in a message of its own. */
const WRITE_FAILURES = {
  full: /\bOOM\b/,
  'read-only': /\b(READONLY|MISCONF|NOREPLICAS)\b/,
  denied: /\bNOPERM\b|unknown (Redis )?command|can't (run|access)|ACL failure/i,
};

/** A Redis client whose commands fail quickly during an outage, and which reconnects by itself. */
export class RedisConnection {
  readonly prefix: string;
  readonly client: RedisClient;
  private readonly closers: (() => void)[] = [];
  private outage?: string;
  /** Whether the server is known to refuse a command whose keys lie in different slots. */
  private hasSlots: boolean;

  private constructor(
    private readonly config: RedisConfig,
    private readonly log: Logger,
  ) {
    this.prefix = config.prefix;
    this.client = this.connect();
    this.hasSlots = this.client instanceof Cluster;
    const loggedCauses = new Set<string>();
    this.client.on('error', (error: { lastNodeError?: unknown }) => {
      const cause = errorMessage(error.lastNodeError ?? error).replace(
        / Retrying from scratch after \w+\./,
        '',
      );
      // Each cause is logged once, since a refused connection may be followed by a wrong password.
      if (!loggedCauses.has(cause)) log.error({ cause }, 'Cannot reach Redis; trying again');
      loggedCauses.add((this.outage = cause));
    });
    this.client.on('ready', () => {
      if (this.outage !== undefined) log.info({}, 'Redis is back');
      this.outage = undefined;
      loggedCauses.clear();
    });
  }

  /** Resolves after the first attempt, even if it fails, so that a gateway can start while Redis is down. */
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
      const giveUpAt = performance.now() + TIMEOUT_MS;
      return await withDeadline(() => giveUpAt, work(client));
    } catch (error) {
      // A primary that has gone silent sends no redirection to its successor.
      if (client instanceof Cluster && client.status === 'ready') client.refreshSlotsCache();
      const cause = this.outage ?? errorMessage(error);
      const advice = cause.startsWith('MOVED ')
        ? '. This is a cluster of several shards: set redis.cluster'
        : '';
      throw new StoreFailure(`Redis: ${cause}${advice}`, matchCause(cause, WRITE_FAILURES));
    }
  }

  /** MGET, for keys that may lie in different slots of a cluster. */
  getMany(keys: string[]): Promise<(string | null)[]> {
    return this.run(async (client) => {
      try {
        if (!this.hasSlots) return await client.mget(keys);
      } catch (error) {
        // Serverless services hand out a plain URL for a cluster of one shard.
        if (!errorMessage(error).startsWith('CROSSSLOT')) throw error;
        this.hasSlots = true;
      }
      return Promise.all(keys.map((key) => client.get(key)));
    });
  }

  /** Returns one hash tag for each primary. Each tag begins with `stem`. */
  tagForEachPrimary(stem: string): string[] {
    return this.client instanceof Cluster ? tagForEachPrimary(this.client, stem) : [stem];
  }

  async ping(): Promise<void> {
    await this.run<unknown>((client) => (client instanceof Cluster ? pingCluster(client) : client.ping()));
  }

  /** Returns the number of subscribers to each channel. A server counts only its own, so a cluster's are added up. */
  countSubscribers(channels: string[]): Promise<number[]> {
    return this.run(async (client) => {
      const servers = client instanceof Cluster ? client.nodes() : [client];
      const replies = await Promise.all(servers.map((server) => server.pubsub('NUMSUB', ...channels)));
      // Each reply is a flat list of a name and a count for each channel.
      return channels.map((_, index) =>
        replies.reduce((sum, reply) => sum + Number(reply[2 * index + 1]), 0),
      );
    });
  }

  /** `markerChannel` is subscribed to only in order to be counted there, so an error for it is ignored. */
  async subscribe(
    channel: string,
    listener: (message: string) => void,
    markerChannel?: string,
  ): Promise<void> {
    const subscriber = this.connect();
    let failing = false;
    let current: RedisClient | undefined;
    const subscribe = async () => {
      if (subscriber.status !== 'ready') return;
      try {
        current = subscriber instanceof Cluster ? pickSubscriberNode(subscriber, current) : subscriber;
        // The marker comes first, so that this node is never counted on the main channel alone.
        if (markerChannel !== undefined) await current?.subscribe(markerChannel).catch(() => undefined);
        await current?.subscribe(channel);
        failing = false;
      } catch (error) {
        const cause = errorMessage(error);
        if (!failing) this.log.warn({ cause }, 'Cannot subscribe in Redis; revocations take up to 5 s');
        failing = true;
      }
    };
    subscriber.on('error', () => undefined); // The main client reports outages.
    const onMessage = (from: string, message: string) => {
      if (from === channel) listener(message);
    };
    subscriber.on('message', onMessage);
    subscriber.on('+node', (node: Redis) => node.on('message', onMessage));
    subscriber.on('-node', () => void subscribe());
    subscriber.on('ready', () => void subscribe());
    // A connection that only listens would never learn that it is dead. Subscribing again is harmless.
    const timer = setInterval(() => void subscribe(), RESUBSCRIBE_INTERVAL_MS).unref();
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

/** Every node gets every message. The subscriber that ioredis would make for a cluster cannot do without INFO. */
function pickSubscriberNode(cluster: Cluster, current: RedisClient | undefined): Redis | undefined {
  const nodes = cluster.nodes();
  return nodes.find((node) => node === current) ?? nodes[Math.floor(Math.random() * nodes.length)];
}
