import type * as RateLimiters from 'rate-limiter-flexible';
import { SECOND } from '../../../base/clock.js';
import { lazyModule } from '../../../base/lazy-module.js';
import type { RedisConnection } from '../../../storage/redis/connection.js';
import { MemoryCounters, type Count } from './memory-counters.js';

const loadRateLimiters = lazyModule<typeof RateLimiters>('rate-limiter-flexible', import.meta);

/**
 * Expiring counters. They are kept in Redis if it is configured, so that nodes share them, and otherwise in memory.
 */
export class Counters {
  private readonly store: RedisCounters | MemoryCounters;

  constructor(redis: RedisConnection | undefined) {
    this.store = redis ? new RedisCounters(redis) : new MemoryCounters();
  }

  /** Returns the new count, and the milliseconds until it expires. The window starts with the first change. */
  async add(key: string, change: number, window: number): Promise<Count> {
    return this.store.add(key, change, window);
  }

  async clear(key: string): Promise<void> {
    await this.store.clear(key);
  }
}

class RedisCounters {
  private limiter?: RateLimiters.RateLimiterRedis;

  constructor(private readonly redis: RedisConnection) {}

  async add(key: string, change: number, window: number): Promise<Count> {
    const options = { customDuration: Math.ceil(window / SECOND) };
    const result = await this.run((limiter) => limiter.penalty(key, change, options));
    return { count: result.consumedPoints, expiresIn: result.msBeforeNext };
  }

  async clear(key: string): Promise<void> {
    await this.run((limiter) => limiter.delete(key));
  }

  private async run<T>(work: (limiter: RateLimiters.RateLimiterRedis) => Promise<T>): Promise<T> {
    const { RateLimiterRedis } = await loadRateLimiters();
    const { client: storeClient, prefix } = this.redis;
    // `points` and `duration` are placeholders: each call passes its own window, and the caller compares the count
    // with its own limit.
    const options = { points: 1, duration: 1, keyPrefix: `${prefix}throttle`, storeClient };
    const limiter = (this.limiter ??= new RateLimiterRedis(options));
    return this.redis.run(() => work(limiter));
  }
}
