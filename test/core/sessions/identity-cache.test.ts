import { jest } from '@jest/globals';
import { IdentityCache } from '../../../src/core/sessions/identity-cache.js';
import { Lease } from '../../../src/core/sessions/lease.js';

afterEach(() => jest.useRealTimers());

test('the cache lets go of expired tokens before it is full, and keeps the others', () => {
  jest.useFakeTimers();
  let now = 0;
  const changes = { mark: 0, since: () => false };
  const cache = new IdentityCache({ changes, clock: { now: () => now }, outageGrace: 60_000 });
  const remember = (token, accessExpiresAt) => {
    const lease = new Lease({ record: { id: token }, checkedAt: 0, mark: 0 }, {}, 0);
    cache.remember(token, { lease, refreshToken: '', accessExpiresAt });
  };
  remember('short', 1000);
  remember('long', 300_000);

  now = 2000;
  jest.advanceTimersByTime(60_000);
  // With the clock set back, only a token that is no longer held can be missing.
  now = 0;

  expect(cache.find('short', '')).toBeUndefined();
  expect(cache.find('long', '')).toBeDefined();
  cache.close();
});
