import { execFileSync } from 'node:child_process';
import { MINUTE, testClock } from '../../support/gateway.ts';
import { MAX_ENTRIES, MemoryCounters, memoryThrottle } from '../../support/internals.ts';

const WINDOW = 15 * MINUTE;
const addressOf = (n) => `10.${n >> 16}.${(n >> 8) & 255}.${n & 255}`;
const guess = { kind: 'password', subject: 'ada', address: '192.0.2.1' };

test('a flood from more addresses than are tracked resets no count, and a new client can still sign in', async () => {
  const { throttle } = memoryThrottle(WINDOW, 10);
  for (let n = 0; n < 5; n++) await throttle.count(guess);
  for (let n = 0; n < MAX_ENTRIES + 100; n++) await throttle.count({ kind: 'token', address: addressOf(n) });

  await expect(throttle.count(guess)).rejects.toMatchObject({ code: 'TOO_MANY_ATTEMPTS' });
  const newUser = { ...guess, subject: 'grace', address: '192.0.2.2' };
  for (let n = 0; n < 10; n++) expect(await throttle.guard(newUser, async () => 'right')).toBe('right');
  for (let n = 0; n < 5; n++) await throttle.count(newUser);
  await expect(throttle.count(newUser)).rejects.toMatchObject({ code: 'TOO_MANY_ATTEMPTS' });
});

test('an evicted count lasts at least its window, and at most two', () => {
  const clock = testClock();
  const counters = new MemoryCounters(clock);
  counters.add('password:ada', 5, WINDOW);
  for (let n = 0; n < MAX_ENTRIES; n++) counters.add(`token:${n}`, 1, WINDOW);

  clock.advance(WINDOW - 1);
  expect(counters.add('password:ada', 0, WINDOW).count).toBe(5);
  clock.advance(WINDOW + 1);
  expect(counters.add('password:ada', 0, WINDOW).count).toBe(0);
});

test('memory stops growing once the counters are full', () => {
  const program = `
    import { Counters } from ${JSON.stringify(new URL('../../../dist/core/sign-in/throttle/counters.js', import.meta.url).href)};
    const counters = new Counters(undefined);
    const sizes = [];
    for (let n = 1; n <= ${3 * MAX_ENTRIES}; n++) {
      await counters.add('token:@' + n, 1, ${WINDOW});
      if (n % ${MAX_ENTRIES} > 0) continue;
      gc();
      sizes.push(process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
    }
    console.log(sizes[2] - sizes[1]);`;
  const growth = execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '--eval', program]);
  expect(Number(growth)).toBeLessThan(2_000_000);
});

test('a correct credential is accepted even if its attempt cannot be removed from the count', async () => {
  const { counters, throttle } = memoryThrottle(WINDOW, 10);
  const check = async () => {
    counters.add = counters.clear = () => Promise.reject(new Error('the store is down'));
    return 'right';
  };
  expect(await throttle.guard(guess, check)).toBe('right');
});
