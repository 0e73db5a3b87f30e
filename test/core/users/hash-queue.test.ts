import { HashQueue } from '../../../src/core/users/hash-queue.js';
import { PasswordHasher } from '../../support/internals.ts';

/** A queue with one thread, whose only task so far took 400 ms, and whose next task is still running. */
async function busyQueue(utilization = 0) {
  const clock = { now: 0 };
  const queue = new HashQueue(
    1,
    100,
    () => clock.now,
    () => () => utilization,
  );
  await queue.run(() => Promise.resolve((clock.now += 400)));
  let finish;
  void queue.run(() => new Promise((resolve) => (finish = resolve)));
  const submit = (withinMs) =>
    queue.run(() => Promise.resolve('ran'), clock.now + withinMs).catch(({ code }) => code);
  return { clock, finish, submit };
}

test('a task that is not expected to finish in time is refused at once, and one with no deadline waits', async () => {
  const { finish, submit } = await busyQueue();
  const outcomes = [1300, 1300, 1300, Infinity].map(submit);
  expect(await outcomes[2]).toBe('BUSY');
  finish();
  expect(await Promise.all(outcomes)).toEqual(['ran', 'ran', 'BUSY', 'ran']);
});

test('for a second after a refusal, a task waits only if it has time to spare', async () => {
  const { clock, finish, submit } = await busyQueue();
  const outcomes = [700, 1300, 1300].map(submit);
  clock.now += 1000;
  outcomes.push(submit(1300));
  finish();
  expect(await Promise.all(outcomes)).toEqual(['BUSY', 'ran', 'BUSY', 'ran']);
});

test('a task whose turn does not come in time is refused, and the queue goes on', async () => {
  const clock = { now: 0 };
  const queue = new HashQueue(1, 100, () => clock.now);
  let finish;
  void queue.run(() => new Promise((resolve) => (finish = resolve)));
  await expect(queue.run(() => Promise.resolve(), 1)).rejects.toMatchObject({ code: 'BUSY' });
  finish();
  expect(await queue.run(() => Promise.resolve('ran'))).toBe('ran');
});

test.each([
  ['at once', 0.5, 'ran'],
  ['after a pause', 1, 'waiting'],
])('the next task starts %s if the event loop has a utilization of %d', async (_when, utilization, state) => {
  const { clock, finish, submit } = await busyQueue(utilization);
  const next = submit(Infinity);
  clock.now += 10;
  finish();
  // A tick comes after every promise that can settle now, and before any timer.
  const tick = new Promise((resolve) => process.nextTick(resolve, 'waiting'));
  expect(await Promise.race([next, tick])).toBe(state);
  expect(await next).toBe('ran');
});

test.each(['bcrypt', 'argon2id'])(
  'with %s, a sign-in that has already waited 2 s is not checked',
  async (scheme) => {
    const hasher = new PasswordHasher(12, scheme);
    await expect(hasher.matches('x', null, performance.now() - 2000)).rejects.toMatchObject({ code: 'BUSY' });
  },
);
