import type { RateLimiterAbstract } from 'rate-limiter-flexible';
import { SECOND } from '../base/clock.js';
import type { RedisConnection } from '../redis/connection.js';

/** Counts that lapse by themselves: in Redis where there is one, so that nodes share them, else in memory. */
export class Counters {
  private limiter?: Promise<RateLimiterAbstract>;

  constructor(private readonly redis: RedisConnection | undefined) {}

  /** Gives the new count, and the milliseconds until it lapses. The window starts with the first change. */
  async add(key: string, change: number, window: number): Promise<{ count: number; lapsesIn: number }> {
    const options = { customDuration: Math.ceil(window / SECOND) };
    const result = await this.run((limiter) => limiter.penalty(key, change, options));
    return { count: result.consumedPoints, lapsesIn: result.msBeforeNext };
  }

  async clear(key: string): Promise<void> {
    await this.run((limiter) => limiter.delete(key));
  }

  private async run<T>(work: (limiter: RateLimiterAbstract) => Promise<T>): Promise<T> {
    const limiter = await (this.limiter ??= this.createLimiter());
    return this.redis ? this.redis.run(() => work(limiter)) : work(limiter);
  }

  private async createLimiter(): Promise<RateLimiterAbstract> {
    const { RateLimiterMemory, RateLimiterRedis } = await import('rate-limiter-flexible');
    const { redis } = this;
    // Each call brings its own window, and the caller compares the count with its own limit.
    const options = { points: 1, duration: 1, keyPrefix: `${redis?.prefix ?? ''}throttle` };
    return redis
      ? new RateLimiterRedis({ ...options, storeClient: redis.client })
      : new RateLimiterMemory(options);
  }
}
