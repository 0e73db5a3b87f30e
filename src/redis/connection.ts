import { Redis } from 'ioredis';
import { Refusal } from '../base/errors.js';
import type { Logger } from '../base/logger.js';
import { messageOf } from '../base/setup-error.js';
import type { RedisConfig } from '../config/config.js';

const COMMAND_TIMEOUT = 1200;

/** Redis that fails quickly and comes back by itself. */
export class RedisConnection {
  readonly prefix: string;
  readonly client: Redis;
  private readonly subscribers: Redis[] = [];
  private lastError?: string;

  private constructor(
    private readonly config: RedisConfig,
    private readonly log: Logger,
  ) {
    this.prefix = config.prefix;
    this.client = this.createClient();
    this.client.on('error', (error) => {
      const cause = messageOf(error);
      if (this.lastError === undefined) log.error({ cause }, 'Cannot reach Redis; trying again');
      this.lastError = cause;
    });
    this.client.on('ready', () => {
      if (this.lastError !== undefined) log.info({}, 'Redis is back');
      this.lastError = undefined;
    });
  }

  /** Resolves after the first attempt, whatever its result: a Redis that is down is waited for. */
  static async open(config: RedisConfig, log: Logger): Promise<RedisConnection> {
    const connection = new RedisConnection(config, log);
    await firstAttempt(connection.client);
    return connection;
  }

  async run<T>(work: (client: Redis) => Promise<T>): Promise<T> {
    try {
      return await work(this.client);
    } catch (error) {
      throw new Refusal('STORE_UNAVAILABLE', { internal: `Redis: ${this.lastError ?? messageOf(error)}` });
    }
  }

  async subscribe(channel: string, listener: (message: string) => void): Promise<void> {
    const subscriber = this.createClient();
    this.subscribers.push(subscriber);
    let subscribed: Promise<unknown> | undefined;
    subscriber.on('error', () => undefined); // The main client reports outages.
    subscriber.on('message', (_channel: string, message: string) => listener(message));
    subscriber.on('ready', () => {
      subscribed = subscriber.subscribe(channel).catch((error: unknown) => {
        this.log.warn({ cause: messageOf(error) }, 'Cannot subscribe in Redis; revocations take up to 5 s');
      });
    });
    await firstAttempt(subscriber);
    await subscribed;
  }

  close(): void {
    for (const client of [this.client, ...this.subscribers]) client.disconnect();
  }

  private createClient(): Redis {
    return new Redis(this.config.url ?? '', {
      // By default a command waits without limit, and may run long after its caller has given up.
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      maxRetriesPerRequest: 0,
      commandTimeout: COMMAND_TIMEOUT,
      // A connection that has gone silent is replaced.
      socketTimeout: 2 * COMMAND_TIMEOUT,
      connectTimeout: 2 * COMMAND_TIMEOUT,
      disconnectTimeout: 100,
      autoResubscribe: false,
      retryStrategy: (attempt) => Math.min(attempt * 50, 500),
      // After a failover the address may still lead to the old master.
      reconnectOnError: (error) => error.message.startsWith('READONLY'),
    });
  }
}

function firstAttempt(client: Redis): Promise<void> {
  return new Promise((resolve) => {
    for (const event of ['ready', 'error', 'close']) client.once(event, () => resolve());
  });
}
