import { setTimeout as sleep } from 'node:timers/promises';
import { gatehouse, writeConfig } from '../support/cli.ts';
import {
  FLEET_PROGRAMS,
  waitUntilHealthy,
  newRevokedBrowser,
  newSignedInBrowser,
  readiness,
  NO_WRONG_DECISIONS,
} from '../support/fleet.ts';
import { startFleet, startTraffic, statusesAtNodes, times } from '../support/fleet.ts';
import { PASSWORD } from '../support/gateway.ts';
import { POSTGRES_PASSWORD, startPostgres } from '../support/postgres.ts';
import { describeWith } from '../support/programs.ts';
import { startRedis } from '../support/redis.ts';

// These tests start many processes, which is slow on a busy machine.
import.meta.jest.setTimeout(120_000);

/** A busy machine can slow any one request, so one quick 503 in three shows that the time limit works. */
async function expectQuick503(send) {
  for (let attempt = 1; ; attempt++) {
    const startedAt = performance.now();
    const reply = await send();
    const took = performance.now() - startedAt;
    expect(reply).toMatchObject({ error: 'STORE_UNAVAILABLE', cookies: [], headers: { 'retry-after': '2' } });
    if (took < 2000 || attempt === 3) return expect(took).toBeLessThan(2000);
  }
}

describeWith(FLEET_PROGRAMS, 'a fleet', () => {
  const stores = {};
  const newStores = async () => ({
    redis: stores.sessions.url,
    database: await stores.database.createDatabase(),
  });

  beforeAll(async () => {
    [stores.sessions, stores.database] = await Promise.all([startRedis(), startPostgres()]);
  });

  afterEach(async () => {
    for (const store of Object.values(stores)) await Promise.all([store.resume(), store.start()]);
  });

  describe('that is running', () => {
    let fleet;
    beforeAll(async () => {
      fleet = await startFleet(await newStores());
    });
    afterAll(() => fleet.stop());

    test.each([
      ['sessions', 'stop', 'start'],
      ['sessions', 'pause', 'resume'],
      ['database', 'stop', 'start'],
      ['database', 'pause', 'resume'],
    ])('recovers when its %s store has had a %s', async (name, fail, recover) => {
      const { nodes } = fleet;
      await waitUntilHealthy(nodes);
      const [cached, uncached, ...signedIn] = await times(4, () => newSignedInBrowser(nodes[0]));
      const traffic = startTraffic(nodes, { signedIn, revoked: [await newRevokedBrowser(nodes[0])] });
      expect(await statusesAtNodes(cached, nodes)).toEqual([200, 200]);

      await stores[name][fail]();
      const [ready] = await Promise.all([
        readiness(nodes[1]),
        expectQuick503(() => uncached.send('/')),
        expectQuick503(() => uncached.post('/auth/refresh')),
        expectQuick503(() => uncached.post('/auth/logout')),
        expectQuick503(() =>
          uncached.post('/auth/login', { username: cached.user.username, password: PASSWORD }),
        ),
      ]);
      expect([ready.status, ready.body]).toEqual([
        200,
        { status: 'degraded', stores: { sessions: 'ok', database: 'ok', [name]: 'unavailable' } },
      ]);
      expect(await statusesAtNodes(cached, nodes)).toEqual([200, 200]);
      await traffic.waitUntilServed();

      await stores[name][recover]();
      await waitUntilHealthy(nodes);
      expect(await statusesAtNodes(uncached, nodes)).toEqual([200, 200]);
      expect(await traffic.stop()).toMatchObject({ ...NO_WRONG_DECISIONS, broken: 0 });
    });
  });

  test('serves cached identities during an outage for outageGrace, and no longer', async () => {
    const { nodes, stop } = await startFleet({ ...(await newStores()), session: { outageGrace: '7s' } }, 1);
    const browser = await newSignedInBrowser(nodes[0]);
    const before = performance.now();
    await browser.send('/');
    await stores.database.stop();
    const after = performance.now();
    await sleep(before + 5000 - performance.now());
    expect(await statusesAtNodes(browser, nodes)).toEqual([200]);
    await sleep(after + 7000 - performance.now());
    expect(await statusesAtNodes(browser, nodes)).toEqual([503]);
    await stop();
  });

  test('waits for stores that are down at the start, and then migrates once', async () => {
    const settings = await newStores();
    await Promise.all([stores.sessions.stop(), stores.database.stop()]);
    const { nodes, stop } = await startFleet(settings);
    const [node] = nodes;
    expect((await node.send('/auth/health/live')).status).toBe(200);
    expect((await readiness(node)).body).toMatchObject({
      status: 503,
      detail: 'Waiting for: sessions, database.',
    });
    await expect(node.signIn()).rejects.toThrow('STORE_UNAVAILABLE');
    const health = () => gatehouse(['health', '--listen', new URL(node.url).host]);
    expect(await health()).toMatchObject({ code: 1, stdout: expect.stringContaining('Waiting for') });

    await Promise.all([stores.sessions.start(), stores.database.start()]);
    await waitUntilHealthy(nodes);
    expect(await statusesAtNodes(await node.signIn(), nodes)).toEqual([200, 200]);
    expect(node.output()).toMatch(/ECONNREFUSED.*Cannot reach the database.*The database is up/s);
    expect(node.output()).not.toContain(POSTGRES_PASSWORD);
    await stop();
  });

  test('refuses a newer database, also one that comes up late', async () => {
    const shared = await newStores();
    const newer = 'create table schema_versions as select 999 as version';
    await stores.database.query(newer, shared.database);
    await stores.database.stop();
    const { nodes, settings } = await startFleet(shared, 1);
    await stores.database.start();
    expect(await nodes[0].exited).toEqual({ code: 1, signal: null });
    expect(nodes[0].output()).toContain('schema version 999');
    const { file } = await writeConfig(settings);
    expect(await gatehouse(['serve', '--config', file])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^The database has schema version 999.*\n$/),
    });
  });
});
