import { DAY, HOUR } from '../../../base/clock.js';
import type { Config } from '../../../config/config.js';

export interface Limit {
  attempts: number;
  window: number;
}

export interface Limits {
  /** For one account from one address. */
  pair?: Limit;
  /** These two are wider, and spare the addresses that the user has signed in from. */
  address: Limit;
  account?: Limit;
}

/** Every limit is a multiple of the one setting, so that an operator has a single dial. */
export function limitsOf({ attempts, window }: Config['throttle']) {
  const times = (factor: number, atLeast = 0): Limit => ({
    attempts: factor * attempts,
    window: Math.max(window, atLeast),
  });
  const [pair, address] = [times(1), times(20)];
  return {
    password: { pair, address, account: times(10, HOUR) },
    pin: { pair, address, account: times(2, DAY) },
    'second-factor': { pair, address, account: times(4, DAY) },
    // Each code allows five tries. These bound the tries that asking for new codes can buy.
    'mailed-code': { pair: times(3, HOUR), address, account: times(6, DAY) },
    'reset-code-request': { pair, address, account: times(4, HOUR) },
    'device-code-request': { pair, address, account: times(4, HOUR) },
    registration: { address },
    /** Challenges, keys and passkeys: too long to guess, but not free to get wrong. */
    token: { address: times(10) },
  } satisfies Record<string, Limits>;
}

export type AttemptKind = keyof ReturnType<typeof limitsOf>;
