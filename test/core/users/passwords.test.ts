import { jest } from '@jest/globals';
import bcrypt from 'bcryptjs';
import { compare } from '../../../src/core/users/password-worker.js';
import { PASSWORD, startGateway } from '../../support/gateway.ts';
import { PasswordHasher } from '../../support/internals.ts';

afterEach(() => jest.restoreAllMocks());

describe('passwords', () => {
  let gateway;
  const status = async ({ username }, password) =>
    (await gateway.send('/auth/login', { json: { username, password } })).status;

  beforeAll(async () => {
    gateway = await startGateway();
  });

  test('are compared in full past 72 bytes, and past a NUL', async () => {
    for (const start of ['密'.repeat(255), 'long enough\0']) {
      const user = await gateway.addUser({ password: `${start}a` });
      expect([
        await status(user, `${start}a`),
        await status(user, `${start}b`),
        await status(user, start),
      ]).toEqual([200, 401, 401]);
    }
  });

  test('match in composed and decomposed Unicode', async () => {
    const user = await gateway.addUser({ password: 'crème brûlée'.normalize('NFC') });
    expect([await status(user, 'crème brûlée'.normalize('NFD')), await status(user, 'creme brulee')]).toEqual(
      [200, 401],
    );
  });

  test.each([
    ['xq7!zr2', 'at least 8'],
    ['x'.repeat(257), 'at most 256'],
  ])('must be within the length limits, case %#', (password, message) =>
    expect(gateway.addUser({ password })).rejects.toThrow(message),
  );

  test('are never hashed on the event loop', async () => {
    const spies = ['hash', 'hashSync', 'compare', 'compareSync'].map((name) => jest.spyOn(bcrypt, name));
    expect(await status(await gateway.addUser(), PASSWORD)).toBe(200);
    expect(spies.flatMap((spy) => spy.mock.calls)).toEqual([]);
  });
});

test('a failed sign-in takes the same bcrypt rounds for no account, a cheap hash and a current one', () => {
  const stored = [null, bcrypt.hashSync('right', 4), bcrypt.hashSync('right', 7)];
  const [hash, check] = [jest.spyOn(bcrypt, 'hashSync'), jest.spyOn(bcrypt, 'compareSync')];
  for (const each of stored) {
    jest.clearAllMocks();
    expect(compare({ input: 'wrong', hash: each, cost: 7 })).toBe(false);
    const costs = [
      ...hash.mock.calls.map((call) => call[1]),
      ...check.mock.calls.map((call) => bcrypt.getRounds(call[1])),
    ];
    expect(costs.reduce((rounds, cost) => rounds + 2 ** cost, 0)).toBe(2 ** 7);
  }
});

test('the queue of password checks is bounded, and further checks are rejected at once', async () => {
  const hasher = new PasswordHasher(15);
  const checks = Array.from({ length: 2000 }, () => hasher.matches('x', null).catch((error) => error));
  expect(await checks.at(-1)).toMatchObject({ code: 'BUSY', status: 503, retryAfter: expect.any(Number) });
  await hasher.close();
});
