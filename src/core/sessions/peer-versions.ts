import type { RedisConnection } from '../../storage/redis/connection.js';

const MAX_AGE_MS = 2000;

/**
 * Finds out whether nodes of version 0.1.0 are serving. Every node subscribes to the channel for changes, and newer
 * ones also subscribe to a second channel, on which nothing is published. Any surplus on the first is an older node.
 */
export class PeerVersions {
  readonly markerChannel: string;
  private latest?: { askedAt: number; hasOlder: Promise<boolean> };

  constructor(
    private readonly redis: RedisConnection,
    private readonly changesChannel: string,
  ) {
    this.markerChannel = `${redis.prefix}nodes:2`;
  }

  hasOlder(): Promise<boolean> {
    const now = performance.now();
    if (!this.latest || now - this.latest.askedAt > MAX_AGE_MS) {
      this.latest = { askedAt: now, hasOlder: this.compare() };
    }
    return this.latest.hasOlder;
  }

  private async compare(): Promise<boolean> {
    // Some hosted services and ACLs deny PUBSUB or the second channel. In that case `newer` is 0, as not even this
    // node is counted.
    const counts = await this.redis
      .countSubscribers([this.changesChannel, this.markerChannel])
      .catch(() => []);
    const [all = 0, newer = 0] = counts;
    return newer > 0 && all > newer;
  }
}
