import { LRUCache } from 'lru-cache';
import { HOUR, type Clock } from '../../base/clock.js';
import { networkOf } from '../../base/network.js';
import { tenantOfEntry, type AuditEntry } from './event.js';

interface Rate {
  burst: number;
  perHour: number;
}

/** A share of the log, and all that the count of what goes past it has in common. */
interface Limit {
  key: string;
  rate: Rate;
  tally: AuditEntry;
}

const RATES = {
  address: { burst: 60, perHour: 60 },
  account: { burst: 60, perHour: 30 },
  allAttempts: { burst: 2000, perHour: 120 },
  user: { burst: 300, perHour: 120 },
  allActions: { burst: 10_000, perHour: 600 },
  tallies: { burst: 100, perHour: 20 },
} satisfies Record<string, Rate>;

/**
 * Decides which attempts get a row each. One address, account or user has a small share, so that its flood
 * leaves the rest on record; the shares of all together bound the disk whatever the flood's spread.
 */
export class FloodLimits {
  private readonly buckets = new LRUCache<string, { left: number; at: number }>({ max: 20_000 });

  constructor(private readonly clock: Clock) {}

  /** Nothing if the attempt may have its own row, or else the entry to count it under. */
  overflowOf(entry: AuditEntry): { key: string; tally: AuditEntry } | undefined {
    const limits = limitsOn(entry);
    const reached = limits.find(({ key, rate }) => this.left(key, rate) < 1);
    if (reached) return { key: JSON.stringify([reached.key, reached.tally.tenant]), tally: reached.tally };
    for (const { key, rate } of limits) this.take(key, rate);
    return undefined;
  }

  /** Counts take rows too. */
  allowsNewTally(): boolean {
    return this.take('tallies', RATES.tallies);
  }

  private take(key: string, rate: Rate): boolean {
    const left = this.left(key, rate);
    if (left >= 1) this.buckets.set(key, { left: left - 1, at: this.clock.now() });
    return left >= 1;
  }

  private left(key: string, { burst, perHour }: Rate): number {
    const bucket = this.buckets.get(key);
    if (!bucket) return burst;
    return Math.min(burst, bucket.left + (Math.max(0, this.clock.now() - bucket.at) * perHour) / HOUR);
  }
}

function limitsOn(entry: AuditEntry): Limit[] {
  const { type, actor, target, client } = entry;
  const limit = (flood: string, name: string, rate: Rate, common: Partial<AuditEntry> = {}): Limit => ({
    key: `${type} ${flood} ${name}`,
    rate,
    tally: { type, tenant: tenantOfEntry(entry), ...common, details: { flood } },
  });
  // A signed-in user is limited as a user, and anyone else by address and by the account that they name.
  if (actor) {
    return [limit('user', actor.id, RATES.user, { actor }), limit('all', '', RATES.allActions)];
  }
  return [
    limit('address', networkOf(client?.address), RATES.address, { client }),
    ...(target ? [limit('account', target.id, RATES.account, { target })] : []),
    // Made-up names cost nothing, so they do not use up the share of real accounts.
    limit('all', target ? 'known' : 'unknown', RATES.allAttempts),
  ];
}
