import { LRUCache } from 'lru-cache';
import { HOUR, type Clock } from '../../base/clock.js';
import { clientNetwork } from '../../base/network.js';
import { entryTenant, type AuditEntry } from './event.js';

interface Rate {
  burst: number;
  perHour: number;
}

/** A rate limit on audit rows. `tally` holds the fields that all attempts over the limit have in common. */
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
 * Decides which attempts get their own audit row. Each address, account and user has a low limit, so that a flood
 * from one does not stop the others from being recorded. The overall limits bound disk use however widely a flood
 * is spread.
 */
export class FloodLimits {
  private readonly buckets = new LRUCache<string, { tokensLeft: number; at: number }>({ max: 20_000 });

  constructor(private readonly clock: Clock) {}

  /** Returns undefined if the attempt may have its own row, and otherwise the entry to count it under. */
  checkLimits(entry: AuditEntry): { key: string; tally: AuditEntry } | undefined {
    const limits = applicableLimits(entry);
    const reached = limits.find(({ key, rate }) => this.countTokens(key, rate) < 1);
    if (reached) return { key: JSON.stringify([reached.key, reached.tally.tenant]), tally: reached.tally };
    for (const { key, rate } of limits) this.takeToken(key, rate);
    return undefined;
  }

  /** Tallies are rate-limited too, because each needs a row. */
  tryStartTally(): boolean {
    return this.takeToken('tallies', RATES.tallies);
  }

  private takeToken(key: string, rate: Rate): boolean {
    const tokensLeft = this.countTokens(key, rate);
    if (tokensLeft >= 1) this.buckets.set(key, { tokensLeft: tokensLeft - 1, at: this.clock.now() });
    return tokensLeft >= 1;
  }

  private countTokens(key: string, { burst, perHour }: Rate): number {
    const bucket = this.buckets.get(key);
    if (!bucket) return burst;
    return Math.min(burst, bucket.tokensLeft + (Math.max(0, this.clock.now() - bucket.at) * perHour) / HOUR);
  }
}

function applicableLimits(entry: AuditEntry): Limit[] {
  const { type, actor, target, client } = entry;
  const limit = (flood: string, name: string, rate: Rate, common: Partial<AuditEntry> = {}): Limit => ({
    key: `${type} ${flood} ${name}`,
    rate,
    tally: { type, tenant: entryTenant(entry), ...common, details: { flood } },
  });
  // A signed-in user is limited as a user, and anyone else by address and by the account that they name.
  if (actor) {
    return [limit('user', actor.id, RATES.user, { actor }), limit('all', '', RATES.allActions)];
  }
  return [
    limit('address', clientNetwork(client?.address), RATES.address, { client }),
    ...(target ? [limit('account', target.id, RATES.account, { target })] : []),
    // Unknown names are free to invent, so they have a separate limit from real accounts.
    limit('all', target ? 'known' : 'unknown', RATES.allAttempts),
  ];
}
