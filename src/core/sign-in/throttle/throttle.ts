import { SECOND } from '../../../base/clock.js';
import { sha256 } from '../../../base/digest.js';
import { GatewayError } from '../../../base/errors.js';
import { networkOf } from '../../../base/network.js';
import type { Config } from '../../../config/config.js';
import type { Counters } from './counters.js';
import { limitsOf, type AttemptKind, type Limit, type Limits } from './limits.js';
import { KeyedSemaphore } from '../../../base/keyed-semaphore.js';

export interface Attempt {
  kind: AttemptKind;
  address: string | undefined;
  /** The account's id or, so that an unknown user is throttled alike, the name that was given. */
  subject?: string;
  /** Whether the user has signed in from this address before. */
  familiar?: boolean;
}

type Counter = Limit & { key: string };

/** The share of an address's limit that attempts still under way may hold. */
const SHARE_UNDER_WAY = 1 / 5;
const PROBE_KEY = 'write-probe:';

export class Throttle {
  private readonly limits: Record<AttemptKind, Limits>;
  private readonly semaphore = new KeyedSemaphore();
  private underWay = 0;

  constructor(
    config: Config['throttle'],
    private readonly counters: Counters,
    private readonly maxUnderWay: number,
  ) {
    this.limits = limitsOf(config);
  }

  /**
   * Runs a check of something that could be guessed. It is counted first, so that parallel guesses cannot outrun
   * the count, and given back unless it gives nothing. Attempts take turns, or a burst of right ones would fill the count.
   */
  async guard<T>(attempt: Attempt, check: () => Promise<T | undefined>): Promise<T | undefined> {
    const keys = keysOf(attempt);
    // One address can fill the queue with attempts that only wait their turn, so there is more room for the others.
    const room = this.semaphore.has(keys.address) ? this.maxUnderWay : 2 * this.maxUnderWay;
    if (this.underWay >= room) throw new GatewayError('BUSY');
    const width = Math.ceil(this.limits[attempt.kind].address.attempts * SHARE_UNDER_WAY);
    this.underWay++;
    try {
      return await this.semaphore.take(keys.pair, 1, () =>
        this.semaphore.take(keys.address, width, () => this.countUnlessRight(attempt, check)),
      );
    } finally {
      this.underWay--;
    }
  }

  /** Counts the attempt, or refuses it if that would pass a limit. */
  async count(attempt: Attempt): Promise<void> {
    const counted: Counter[] = [];
    for (const counter of this.countersOf(attempt)) {
      const { count, lapsesIn } = await this.counters.add(counter.key, 1, counter.window);
      counted.push(counter);
      if (count <= counter.attempts) continue;
      // What is refused was never checked, and must not use up the wider limits.
      await this.giveBack(counted);
      throw new GatewayError('TOO_MANY_ATTEMPTS', { retryAfter: Math.max(1, Math.ceil(lapsesIn / SECOND)) });
    }
  }

  /** Starts the count for this account and address again. Like `giveBack`, it never fails. */
  async forgive(attempt: Attempt): Promise<void> {
    await Promise.allSettled([this.counters.clear(keysOf(attempt).pair)]);
  }

  /** Rejects if attempts cannot be counted now, in which case every one is refused. */
  async probeWrite(): Promise<void> {
    await this.counters.add(PROBE_KEY, 0, SECOND);
    await this.counters.clear(PROBE_KEY);
  }

  private async countUnlessRight<T>(attempt: Attempt, check: () => Promise<T | undefined>) {
    const counters = this.countersOf(attempt);
    await this.count(attempt);
    const result = await check().catch(async (error: unknown) => {
      await this.giveBack(counters);
      throw error;
    });
    if (result !== undefined) {
      const { pair } = keysOf(attempt);
      await Promise.all([this.forgive(attempt), this.giveBack(counters.filter(({ key }) => key !== pair))]);
    }
    return result;
  }

  /** If this fails, a count stays too high until it lapses, which is no reason to undo a check that succeeded. */
  private async giveBack(counters: Counter[]): Promise<void> {
    await Promise.allSettled(counters.map(({ key, window }) => this.counters.add(key, -1, window)));
  }

  /** The address comes first, so that one which is over its limit can make no further counters. */
  private countersOf(attempt: Attempt): Counter[] {
    const keys = keysOf(attempt);
    const scopes = attempt.familiar ? (['pair'] as const) : (['address', 'pair', 'account'] as const);
    return scopes.flatMap((scope) => {
      const limit = this.limits[attempt.kind][scope];
      return limit ? { ...limit, key: keys[scope] } : [];
    });
  }
}

/** The subject is hashed, since people type passwords into the name field. */
function keysOf({ kind, address, subject = '' }: Attempt): Record<keyof Limits, string> {
  const [who, where] = [sha256(subject).slice(0, 22), networkOf(address)];
  return { pair: `${kind}:${who}@${where}`, address: `${kind}:@${where}`, account: `${kind}:${who}` };
}
