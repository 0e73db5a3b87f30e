import { sql } from 'kysely';
import { enrolApp, navigate } from '../../support/forms.ts';
import { DAY, HOUR, startGateway } from '../../support/gateway.ts';
import { startUpstream } from '../../support/http.ts';
import { connectDatabase, seedEvents } from '../../support/internals.ts';
import { putMember } from '../../support/memberships.ts';
import { CLIENT, startProvider } from '../../support/oidc.ts';
import { readOverview } from '../../support/overview.ts';
import { describeDatabases } from '../../support/postgres.ts';
import { describeWith, waitFor } from '../../support/programs.ts';
import { startSlapd } from '../../support/slapd.ts';
import { addFailedDeliveries, hookFor, startReceiver } from '../../support/webhooks.ts';

const ADMINS = 'Administrators without';
const LOCKED = 'Accounts were locked';

async function lockOut(gateway, username) {
  const json = { username, password: 'wrong' };
  while ((await gateway.send('/auth/login', { json })).status !== 429);
}

test('what breaks is named, with a link to its page, and only to an administrator of every tenant', async () => {
  const [app, receiver] = [await startUpstream(), await startReceiver()];
  const provider = await startProvider(['http://127.0.0.1/callback']);
  const gateway = await startGateway({
    upstreams: { app: { url: app.url } },
    providers: { corp: { issuer: provider.issuer, ...CLIENT } },
    webhooks: { crm: hookFor(receiver, { events: ['user_created'] }) },
  });
  const root = await gateway.signIn();
  await enrolApp(gateway, root);
  const well = await readOverview(root);
  expect(well.text).toContain('Nothing needs your attention.');
  expect(well.health).toEqual(
    ['Storage', 'Upstreams', 'Single sign-on', 'Webhooks'].map((name) => `${name} Working`),
  );

  await Promise.all([app.stop(), provider.server.stop()]);
  receiver.answerWith(500);
  await addFailedDeliveries(await connectDatabase(gateway.settings), 'crm');
  const owner = { username: 'owner', password: 'plum orchard at dusk', roles: ['admin'], tenant: 'north' };
  await root.post('/auth/admin/users', owner);
  await waitFor(async () => (await readOverview(root)).find('are failing'), 'a failed attempt');
  const { concerns, health, text } = await readOverview(root);
  expect(concerns.slice(0, 4).map((concern) => [concern.text, ...concern.links])).toEqual([
    [expect.stringContaining(`takes no connections app (${app.url})`), '/auth/console/routes#upstreams'],
    [expect.stringMatching(/^Nobody can sign in with corp .*127\.0\.0\.1/i), '/auth/console/providers'],
    [expect.stringMatching(/crm are failing .*500/), '/auth/console/webhooks?webhook=crm&state=pending'],
    [expect.stringContaining('crm were given up'), '/auth/console/webhooks?webhook=crm&state=failed'],
  ]);
  expect(health.map((line) => line.endsWith('Working'))).toEqual([true, false, false, false]);
  expect(text).not.toContain(CLIENT.clientSecret);
  for (const link of concerns.flatMap(({ links }) => links))
    expect([link, (await navigate(root, link.split('#')[0])).status]).toEqual([link, 200]);

  const ofTenant = await readOverview(await gateway.signIn(owner));
  expect(ofTenant.health).toEqual([]);
  expect(ofTenant.concerns).toMatchObject([{ links: ['/auth/account#signing-in'] }]);
});

describeWith(['slapd'], 'the overview, with a directory', () => {
  test('names a group that is not found, and a server that is down', async () => {
    const slapd = await startSlapd();
    await slapd.addPerson('ada');
    const staff = { ...slapd.settings, roles: { map: { missing: 'admin' } } };
    const root = await (await startGateway({ directories: { staff } })).signIn();
    expect((await readOverview(root)).find('not found').names).toEqual(['missing (staff)']);
    await slapd.stop();
    expect((await readOverview(root)).find('No server of the directory staff')).toMatchObject({
      names: [expect.stringContaining(slapd.url)],
      links: ['/auth/console/directories'],
    });
  });
});

test('a check that fails is reported, and the rest of the page is shown', async () => {
  const gateway = await startGateway({ webhooks: { crm: hookFor(await startReceiver()) } });
  const root = await gateway.signIn();
  const database = await connectDatabase(gateway.settings);
  await addFailedDeliveries(database, 'crm');
  await database.write((tx) => sql`update webhook_deliveries set body = 'damaged'`.execute(tx));
  const { find, health } = await readOverview(root);
  expect(find('Webhooks: the check did not finish')).toBeDefined();
  expect(health).toEqual(['Storage Working', 'Upstreams Working', 'Webhooks Needs attention']);
});

test('a provider that never answers is reported before its own timeout', async () => {
  const silent = await startUpstream();
  silent.handler = () => {};
  const gateway = await startGateway({ providers: { corp: { issuer: silent.url, ...CLIENT } } });
  const { find } = await readOverview(await gateway.signIn());
  expect(find('Single sign-on: no answer within 2 seconds').links).toEqual(['/auth/console/providers']);
});

describeDatabases('the overview of users', (database) => {
  describe.each([
    ['only the built-in role', { clerk: {} }, []],
    ['a role that manages users', { clerk: {}, manager: { permissions: ['users.manage'] } }, ['manager']],
  ])('with %s', (_title, roles, managers) => {
    test('lists the administrators who can sign in with a password alone', async () => {
      const provider = await startProvider(['http://127.0.0.1/callback']);
      const gateway = await startGateway({
        ...(await database()),
        roles,
        accounts: { memberships: true },
        providers: { corp: { issuer: provider.issuer, ...CLIENT } },
      });
      const root = await gateway.signIn();
      const add = (username, fields) => gateway.addUser({ username, roles: ['admin'], ...fields });
      const boss = await add('boss', { tenant: 'north' });
      const colleague = await add('colleague', { tenant: 'north' });
      await add('stranger', { tenant: 'south' });
      await putMember(root, 'north', await add('guest', { tenant: 'south', roles: [] }), ['admin']);
      await putMember(root, 'south', await add('traveller', { tenant: 'north' }), []);
      for (const role of managers) await add(role, { tenant: 'north', roles: [role] });
      await (await gateway.signIn(await add('undecided'))).post('/auth/totp');

      await add('clerk', { tenant: 'admin', roles: ['clerk'] });
      await enrolApp(gateway, await gateway.signIn(await add('careful')));
      await root.post(`/auth/admin/users/${(await add('gone')).id}`, { disabled: true }, { method: 'PATCH' });
      await root.post('/auth/admin/service-accounts', { name: 'robot', roles: ['admin'] });
      const { id } = await add('federated', { password: undefined });
      const link = { issuer: provider.issuer, subject: id, user_id: id, created_at: 0, method: 'oidc:corp' };
      await (
        await connectDatabase(gateway.settings)
      ).write((tx) => tx.insertInto('provider_links').values(link).execute());

      const { names } = (await readOverview(root)).find(ADMINS);
      expect(names).toEqual([
        'boss',
        'colleague',
        'stranger',
        'guest',
        'traveller',
        ...managers,
        'undecided',
      ]);
      const ofTenant = (await readOverview(await gateway.signIn(boss))).find(ADMINS);
      expect(ofTenant.names).toEqual(['colleague', ...managers]);
      expect(ofTenant.links[0]).toBe(`/auth/console/users/${colleague.id}`);
    });
  });

  test('locks, stolen tokens and sign-ins are shown to those who may read them, in their own tenant', async () => {
    const gateway = await startGateway({
      ...(await database()),
      roles: { viewer: { permissions: ['users.read'] }, auditor: { permissions: ['audit.read'] } },
    });
    const root = await gateway.signIn();
    const signInAs = async (role, tenant?) =>
      gateway.signIn(await gateway.addUser({ roles: [role], tenant }));
    const [viewer, auditor] = [await signInAs('viewer'), await signInAs('auditor', 'north')];
    const nora = await gateway.addUser({ username: 'nora', tenant: 'north', roles: ['admin'] });
    const sam = await gateway.addUser({ username: 'sam', tenant: 'south' });
    const typist = await gateway.addUser({ tenant: 'north' });
    await gateway.send('/auth/login', { json: { username: typist.username, password: 'wrong' } });
    for (const name of ['nora', 'sam', 'nobody']) await lockOut(gateway, name);
    const thief = await gateway.signIn(await gateway.addUser({ username: 'robbed', tenant: 'south' }));
    const owner = thief.copy();
    for (const browser of [owner, owner, thief]) {
      await browser.post('/auth/refresh');
      gateway.clock.advance(HOUR / 6);
    }

    const all = await readOverview(root);
    expect([all.find(LOCKED).names, all.find('stolen in').names]).toEqual([['sam', 'nora'], ['robbed']]);
    expect(all.find(LOCKED).links[0]).toBe(`/auth/console/audit?type=login_failed&targetId=${sam.id}`);

    const ofAuditor = await readOverview(auditor);
    expect(ofAuditor.concerns.flatMap(({ names }) => names)).toEqual([nora.username]);
    expect(ofAuditor.text).toContain('Over time: 1 sign-in, 7 failures');
    expect(ofAuditor.find(ADMINS)).toBeUndefined();
    const ofViewer = await readOverview(viewer);
    expect(ofViewer.text).not.toMatch(/class="chart"|locked|stolen in|Health/);
    expect(ofViewer.find(ADMINS).names).toContain('nora');

    gateway.clock.advance(HOUR);
    expect((await readOverview(await gateway.signIn())).find(LOCKED)).toBeUndefined();
    gateway.clock.advance(DAY);
    expect((await readOverview(await gateway.signIn())).find('stolen in')).toBeUndefined();
  });
});

test('a concern names twenty users, and says if there are others', async () => {
  const gateway = await startGateway();
  const thefts = Array.from({ length: 21 }, (_, number) => ({
    type: 'token_theft',
    target: { id: `id-${number}`, number, username: `user-${number}`, name: null, email: null, tenant: null },
  }));
  await seedEvents(await connectDatabase(gateway.settings), thefts);
  const { names, text } = (await readOverview(await gateway.signIn())).find('stolen in');
  expect([names.length, names[0]]).toEqual([20, 'user-20']);
  expect(text).toContain('and others');
});
