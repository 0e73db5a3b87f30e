import { jest } from '@jest/globals';
import jwt from 'jsonwebtoken';
import { Refusal } from '../src/base/errors.js';
import { Assertions } from '../src/sessions/assertions.js';
import { markRevoked } from '../src/sessions/revoked-table.js';
import { openCores, openSession } from './support/cores.ts';
import { DAY, MINUTE, SECOND, startGateway, testClock } from './support/gateway.ts';
import { describeWith, waitFor } from './support/programs.ts';
import { startRedis } from './support/redis.ts';

afterEach(() => jest.restoreAllMocks());

describe('the identity cache', () => {
  let clock, core, record, credentials, lease;
  const credentialsOf = ({ access, refresh }) => ({ access: [access.value], refresh: [refresh.value] });
  const ask = (sent = credentials) => core.authenticator.authenticateOrRecall(sent, 'request', {});
  const cached = () => core.authenticator.cached(credentials);
  const revokeSilently = () => core.database.write((tx) => markRevoked(tx, [record]));
  const breakStore = () => jest.spyOn(core.store, 'read').mockRejectedValue(new Refusal('STORE_UNAVAILABLE'));

  beforeEach(async () => {
    clock = testClock();
    [core] = await openCores(1, {}, clock);
    const grant = await openSession(core);
    ({ record } = grant);
    credentials = credentialsOf(grant);
    ({ lease } = await ask());
  });

  test('a lease that nobody renews lasts under five seconds, whichever way the clock moves', () => {
    clock.advance(4 * SECOND);
    expect(cached()).toBeDefined();
    clock.advance(SECOND);
    expect(cached()).toBeUndefined();
    clock.advance(-MINUTE);
    expect(cached()).toBeUndefined();
  });

  test('a lease in use is renewed in the background', async () => {
    clock.advance(4 * SECOND);
    cached();
    await waitFor(() => lease.standing.checkedAt === clock.now(), 'the renewal');
    clock.advance(4 * SECOND);
    expect(cached()).toBeDefined();
  });

  test('a revocation that arrives during a look-up wins', async () => {
    const read = core.store.read;
    jest.spyOn(core.store, 'read').mockImplementationOnce(async (refs) => {
      const records = await read(refs);
      await new Promise(setImmediate);
      await core.sessions.end([record], { type: 'logout' });
      return records;
    });
    await expect(ask()).rejects.toMatchObject({ code: 'SESSION_ENDED' });
    expect(cached()).toBeUndefined();
  });

  test('a session that was once refused does not come back in an outage', async () => {
    await revokeSilently();
    clock.advance(5 * SECOND);
    await expect(ask()).rejects.toMatchObject({ code: 'SESSION_ENDED' });
    breakStore();
    await expect(ask()).rejects.toMatchObject({ code: 'STORE_UNAVAILABLE' });
  });

  test('a record in an unknown format fails alone, and stretches no lease', async () => {
    const newer = await openSession(core);
    await core.store.replace(newer.record.stamp, { ...newer.record, v: 2 });
    const other = credentialsOf(newer);
    clock.advance(5 * SECOND);
    await expect(ask(other)).rejects.toMatchObject({ code: 'STORE_UNAVAILABLE' });
    expect(cached()).toBeUndefined();
    const both = [other, credentials].map((sent) => core.authenticator.authenticate(sent, 'request', {}));
    expect((await Promise.allSettled(both)).map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
  });

  test.each([
    ['a logout', () => core.sessions.end([record], { type: 'logout' })],
    ['an ending that was not announced', () => revokeSilently().then(() => clock.advance(4 * SECOND))],
    ['the end of its lifetime', () => clock.advance(30 * DAY)],
    ['an outage past the grace', () => (breakStore(), clock.advance(MINUTE))],
  ])('a held lease outlives its token, and ends with %s', async (_cause, end) => {
    const holder = jest.fn();
    core.cache.hold(lease, holder);
    clock.advance(10 * MINUTE);
    await waitFor(() => lease.standing.checkedAt === clock.now(), 'the renewal');
    expect(holder).not.toHaveBeenCalled();
    await end();
    await waitFor(() => lease.ended, 'the lease to end');
    expect(holder.mock.calls).toEqual([[undefined]]);
  });
});

describeWith(['redis-server'], 'a gateway on Redis', () => {
  let redis;
  beforeAll(async () => {
    redis = await startRedis();
  });
  const readiness = async (gateway) => (await gateway.send('/auth/health/ready')).body.status;

  test('a warm request does no I/O and no cryptography', async () => {
    const gateway = await startGateway({ redis: redis.url });
    const browser = await gateway.signIn();
    const [sign, verify] = [jest.spyOn(Assertions.prototype, 'sign'), jest.spyOn(jwt, 'verify')];
    const { default: Libsql } = await import('libsql');
    const { LibsqlDriver } = await import('../src/database/sqlite-driver.js');
    const sql = [
      jest.spyOn(LibsqlDriver.prototype, 'acquireConnection'),
      jest.spyOn(Libsql.prototype, 'prepare'),
    ];
    const work = async () => ({
      signatures: sign.mock.calls.length,
      checks: verify.mock.calls.length,
      queries: sql.flatMap((spy) => spy.mock.calls).length,
      commands: (await redis.command('INFO', 'commandstats')).match(/cmdstat_(mget|get|eval):calls=\d+/g),
    });
    const before = await work();
    await browser.send('/');
    const cold = await work();
    for (const kind of Object.keys(cold)) expect(cold[kind]).not.toEqual(before[kind]);
    for (let count = 0; count < 20; count++) expect((await browser.send('/')).status).toBe(200);
    expect(await work()).toEqual(cold);
  });

  test.each([
    ['stopped', 'stop', 'start'],
    ['frozen', 'pause', 'resume'],
  ])('with Redis %s it serves what is cached for the grace, and recovers', async (_state, fail, mend) => {
    const gateway = await startGateway({ redis: redis.url });
    const [warm, cold] = [await gateway.signIn(), await gateway.signIn()];
    await warm.send('/');
    await redis[fail]();
    try {
      const startedAt = performance.now();
      const [reply, logout, ready] = await Promise.all([
        cold.send('/'),
        warm.post('/auth/logout'),
        readiness(gateway),
      ]);
      expect(performance.now() - startedAt).toBeLessThan(2 * SECOND);
      expect([reply.status, reply.cookies, 'retry-after' in reply.headers]).toEqual([503, [], true]);
      expect([logout.status, logout.cookies, ready]).toEqual([503, [], 'degraded']);
      gateway.clock.advance(59 * SECOND);
      expect((await warm.send('/')).status).toBe(200);
      gateway.clock.advance(SECOND);
      expect((await warm.send('/')).status).toBe(503);
    } finally {
      await redis[mend]();
    }
    await waitFor(async () => (await readiness(gateway)) === 'ok', 'the gateway to recover');
    expect([(await warm.send('/')).status, (await cold.send('/')).status]).toEqual([200, 200]);
  });

  test('it starts while Redis is down, and is ready once Redis is up', async () => {
    await redis.stop();
    const gateway = await startGateway({ redis: redis.url });
    expect((await gateway.send('/auth/health/live')).status).toBe(200);
    expect((await gateway.send('/auth/health/ready')).status).toBe(503);
    await redis.start();
    await waitFor(async () => (await readiness(gateway)) === 'ok', 'the gateway to be ready');
    expect((await (await gateway.signIn()).send('/')).status).toBe(200);
  });
});
