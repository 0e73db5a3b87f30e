import { makeCertificate } from '../support/certificates.ts';
import { loadConfig } from '../support/config-files.ts';
import {
  FLEET_PROGRAMS,
  waitUntilHealthy,
  newRevokedBrowser,
  newSignedInBrowser,
  readiness,
  SHORT_LIFETIMES,
  NO_WRONG_DECISIONS,
} from '../support/fleet.ts';
import { startFleet, startTraffic, statusesAtNodes, times } from '../support/fleet.ts';
import { PASSWORD, startGateway } from '../support/gateway.ts';
import { startPostgres } from '../support/postgres.ts';
import { describeWith, waitFor } from '../support/programs.ts';
import { startCluster, startRedis, startSentinel } from '../support/redis.ts';

// These tests start many processes, which is slow on a busy machine.
import.meta.jest.setTimeout(120_000);

const password = 'p@ss:w/rd#of-redis';

async function expectWholeLife(a, b) {
  const browser = await newSignedInBrowser(a);
  expect((await browser.post('/auth/refresh')).status).toBe(200);
  const saved = browser.copy();
  expect(await statusesAtNodes(saved, [a, b])).toEqual([200, 200]);
  expect((await browser.post('/auth/logout')).status).toBe(200);
  await waitFor(
    async () => String(await statusesAtNodes(saved, [a, b])) === '401,401',
    'the logout to spread',
  );

  const guess = { json: { username: browser.user.username, password: 'a wrong guess' } };
  const statuses = [];
  for (const node of [a, b, a, b, a, b]) statuses.push((await node.send('/auth/login', guess)).status);
  expect(statuses).toEqual([401, 401, 401, 401, 401, 429]);
}

test.each([
  [{ cluster: ['a:1'], db: 2 }, /redis\.db: a cluster/],
  [{ url: 'redis://a', ca: 'ca.pem' }, /redis\.ca: this has no effect without TLS/],
  [{ url: 'rediss://a', ca: 'missing.pem' }, /redis\.ca: .*missing\.pem/],
  [{ url: 'rediss://a', tls: false }, /redis\.tls: the URL asks for TLS/],
  [{ url: 'redis://:hunter2@a', password: 'hunter2' }, /redis\.password: the URL gives this too/],
  [{ url: 'redis://a/1', db: 2 }, /redis\.db: the URL gives this too/],
  [{ url: 'redis://a', username: 'ann' }, /redis\.username: a user needs a password/],
  [{ url: 'redis://a', sentinelPassword: 'hunter2' }, /redis\.sentinelPassword: this has no effect/],
  ['redis://a?password=hunter2', /redis: options after/],
])('the setting redis: %j is refused', (redis, problem) => {
  const load = () => loadConfig({ settings: { redis, routes: [{ path: '/' }] }, env: {} });
  expect(load).toThrow(problem);
  expect(load).not.toThrow('hunter2');
});

describeWith([...FLEET_PROGRAMS, 'openssl'], 'Redis with passwords and TLS', () => {
  let certificate, postgres;
  beforeAll(async () => {
    certificate = makeCertificate();
    postgres = await startPostgres();
  });

  describe('on a single server', () => {
    let server, redis;
    beforeAll(async () => {
      const user = `user gatehouse on >${password} ~shop:* &shop:* +@all -@dangerous +info`;
      server = await startRedis({ certificate, password: 'not for the gateway', lines: [user] });
      redis = {
        url: server.url,
        ca: certificate.files.cert,
        prefix: 'shop:',
        username: 'gatehouse',
        password,
      };
    });

    test('serves an ACL user who is restricted to the prefix, given as settings or in the URL', async () => {
      const a = await startGateway({ redis: { ...redis, db: 3 } });
      const url = `rediss://gatehouse:${encodeURIComponent(password)}@localhost:${server.port}/3`;
      const b = await startGateway({ ...a.settings, redis: { url, ca: redis.ca, prefix: redis.prefix } }, a);
      // The clock stands still, so only the notification through Redis can invalidate a cached identity.
      await expectWholeLife(a, b);
      const keyspace = await server.command('INFO', 'keyspace');
      // All keys are in that database, and all expire.
      expect(keyspace).toMatch(/^# Keyspace\s+db3:keys=(\d+),expires=\1,\S+\s*$/);
    });

    test.each([
      [{ password: 'the wrong password' }, /WRONGPASS/],
      [{ ca: undefined }, /self.signed/],
      [{ db: 99 }, /out of range/],
    ])('with %j the node is not ready, and the log says why', async (change, cause) => {
      const gateway = await startGateway({ redis: { ...redis, ...change } });
      expect((await readiness(gateway)).status).toBe(503);
      expect(JSON.stringify(gateway.logs)).toMatch(cause);
      expect(JSON.stringify(gateway.logs)).not.toContain(change.password ?? password);
      await gateway.close();
    });
  });

  test('a Sentinel failover to a replica that missed writes signs nobody out and revives no session', async () => {
    const { primary, replica, redis } = await startSentinel({ certificate, password });
    const { nodes, stop } = await startFleet({
      redis,
      database: await postgres.createDatabase(),
      session: SHORT_LIFETIMES,
    });
    await waitUntilHealthy(nodes);
    const [a, b] = nodes;
    const [leaving, disabled, changing, ...signedIn] = await times(6, () => newSignedInBrowser(a));
    const [root, stolen] = [await a.signIn(), await a.signIn(changing.user)];
    const revoked = [leaving.copy(), disabled, stolen];
    await primary.command('SET', 'marker', 1);
    await waitFor(() => replica.command('GET', 'marker'), 'the replica to catch up');

    await replica.command('CONFIG', 'SET', 'masterauth', 'no longer right');
    await primary.command('CLIENT', 'KILL', 'TYPE', 'replica');
    const replies = await Promise.all([
      leaving.post('/auth/logout'),
      root.send(`/auth/admin/users/${disabled.user.id}`, { method: 'PATCH', json: { disabled: true } }),
      changing.post('/auth/password', { currentPassword: PASSWORD, newPassword: 'quince hedge at dawn' }),
      ...signedIn.map((browser) => browser.post('/auth/refresh')),
    ]);
    expect(replies.map(({ status }) => status)).toEqual(Array(6).fill(200));
    const [key] = await primary.command('KEYS', `*session:{${signedIn[0].user.id}}*`);
    const generationAt = async (server) => JSON.parse(await server.command('GET', key)).generation;
    expect([await generationAt(primary), await generationAt(replica)]).toEqual([1, 0]);

    const traffic = startTraffic(nodes, { signedIn: [...signedIn, changing], revoked });
    await traffic.waitUntilServed();
    await primary.kill();
    await waitFor(async () => (await replica.command('ROLE'))[0] === 'master', 'the failover', 60_000);
    await waitUntilHealthy(nodes);
    expect(await traffic.stop()).toMatchObject({ ...NO_WRONG_DECISIONS, broken: 0 });
    for (const signedOut of revoked) expect(await statusesAtNodes(signedOut, nodes)).toEqual([401, 401]);
    await expectWholeLife(a, b);
    const [, subscribers] = await replica.command('PUBSUB', 'NUMSUB', 'gatehouse:changes');
    expect(subscribers).toBe(2);
    await stop();
  });

  test('a Cluster spreads the sessions, and the fleet survives a primary that stops or hangs', async () => {
    const { servers, redis } = await startCluster({ certificate, password });
    const { nodes, stop } = await startFleet({
      redis,
      database: await postgres.createDatabase(),
      session: SHORT_LIFETIMES,
    });
    await waitUntilHealthy(nodes);
    const signedIn = [];
    const sizes = () => Promise.all(servers.map((server) => server.command('DBSIZE')));
    while (signedIn.length < 4 || (await sizes()).includes(0))
      signedIn.push(await newSignedInBrowser(nodes[0]));
    const traffic = startTraffic(nodes, { signedIn, revoked: [await newRevokedBrowser(nodes[0])] });

    for (const [server, fail, recover] of [
      [servers[0], 'stop', 'start'],
      [servers[1], 'pause', 'resume'],
    ]) {
      await traffic.waitUntilServed();
      await server[fail]();
      for (const { body } of await Promise.all(nodes.map(readiness)))
        expect(body.stores.sessions).toBe('unavailable');
      await server[recover]();
      await waitUntilHealthy(nodes);
    }
    expect(await traffic.stop()).toMatchObject({ ...NO_WRONG_DECISIONS, broken: 0 });
    await expectWholeLife(...nodes);
    const subscribers = () =>
      Promise.all(servers.map((each) => each.command('PUBSUB', 'NUMSUB', 'gatehouse:changes')));
    await waitFor(
      async () => (await subscribers()).reduce((sum, [, count]) => sum + count, 0) === 2,
      'both to listen',
    );
    await stop();
  });
});
