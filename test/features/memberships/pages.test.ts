import { join } from 'node:path';
import { insertTenant } from '../../../src/core/users/tenant-table.js';
import { Browser } from '../../support/browser.ts';
import { commandsBeside } from '../../support/commands.ts';
import { loadConfig } from '../../support/config-files.ts';
import { navigate, postForm } from '../../support/forms.ts';
import { PASSWORD, startGateway } from '../../support/gateway.ts';
import { connectDatabase } from '../../support/internals.ts';
import { putMember, ROLES, seenAs, startWithMemberships } from '../../support/memberships.ts';
import { tempDir } from '../../support/programs.ts';

const MEMBERS = '/auth/console/tenants/members';

let gateway, root, north, south;

beforeAll(async () => {
  const routes = [
    { path: '/', upstream: 'app' },
    { path: '/orders', upstream: 'app', permissions: ['orders.read'] },
  ];
  gateway = await startWithMemberships({ routes });
  root = gateway.root;
});
beforeEach(async () => {
  [north, south] = [await gateway.addTenant(), await gateway.addTenant()];
});

const inBoth = () => gateway.addMember({ [north]: ['owner'], [south]: ['clerk'] });
const hiddenField = (html, name) => new RegExp(`name="${name}" value="([^"]*)"`).exec(html)[1];

describe('a user’s pages', () => {
  test('a page that is refused offers to switch tenant, and the switch leads back to it', async () => {
    const ada = await inBoth();
    const [, chooser] = /href="([^"]+)">Switch tenant/.exec((await navigate(ada, '/orders/7')).text);
    const { text } = await navigate(ada, chooser);
    const reply = await postForm(ada, '/auth/account/tenants', {
      id: hiddenField(text, 'id'),
      next: hiddenField(text, 'next'),
    });
    expect(reply.headers.location).toMatch(/\/orders\/7$/);
    expect((await ada.send('/orders/7')).status).toBe(200);
  });

  test('the profile and the list of users show a member no tenant id, and show it to an administrator of all', async () => {
    const ada = await inBoth();
    const showsId = async (client, path) => (await navigate(client, path)).text.includes(`>${north}<`);
    expect([
      await showsId(ada, '/auth/account'),
      await showsId(ada, '/auth/console/users'),
      await showsId(root, `/auth/console/users?tenant=${north}`),
    ]).toEqual([false, false, true]);
  });

  test('a tenant that is named at sign-up is shown as text', async () => {
    const ada = new Browser(gateway.url, gateway.clock);
    expect((await navigate(ada, '/auth/sign-up')).text).toContain('name="tenantName"');
    await postForm(ada, '/auth/sign-up', {
      username: 'founder',
      password: PASSWORD,
      tenantName: '<b>Acme</b>',
    });
    const { text } = await navigate(ada, '/auth/account');
    expect(text).toContain('&lt;b>Acme');
    expect(text).not.toContain('<b>Acme');
  });

  test.each([[[]], [['customer']]])(
    'a user with the roles %j is in their new tenant once they have made it',
    async (roles) => {
      const ada = await gateway.signIn(await gateway.addUser({ roles }));
      expect((await postForm(ada, '/auth/account/tenants/new', { name: 'Mine' })).status).toBe(303);
      expect(await seenAs(ada)).toMatch(/^[\da-f-]{36}:owner$/);
    },
  );

  test('a form that was opened before a switch makes nothing in the other tenant', async () => {
    const ada = await gateway.addMember({ [north]: ['owner'], [south]: ['owner'] });
    for (const path of ['/auth/console/users/new', '/auth/account/api-keys/new']) {
      await ada.post('/auth/tenant', { id: north });
      const tenantInForce = hiddenField((await navigate(ada, path)).text, 'tenantInForce');
      await ada.post('/auth/tenant', { id: south });
      const reply = await postForm(ada, path, { tenantInForce, username: 'stray', name: 'Stray' });
      expect([reply.status, reply.text]).toEqual([409, expect.stringContaining('another tenant')]);
    }
  });

  test('none exists unless memberships are on', async () => {
    const browser = await (await startGateway()).signIn();
    for (const path of [
      '/auth/account/tenants',
      '/auth/account/tenants/new',
      `${MEMBERS}/add`,
      '/auth/tenants',
    ])
      expect((await navigate(browser, path)).status).toBe(404);
  });
});

describe('the console', () => {
  test('shows a tenant’s administrator only the membership of a user who is also elsewhere', async () => {
    const [boss, ada] = [await gateway.addMember({ [south]: ['admin'] }), await inBoth()];
    for (const path of [`/auth/console/users/${ada.user.id}`, `${MEMBERS}?tenant=${south}`]) {
      const { text } = await navigate(boss, path);
      expect(text).toContain(`${MEMBERS}/roles?tenant=${south}&amp;user=${ada.user.id}`);
      expect(text).not.toMatch(new RegExp(`${north}\\b|Reset password|Sessions`));
    }
    for (const path of ['', '/roles', '/remove'])
      expect((await navigate(boss, `${MEMBERS}${path}?tenant=${north}&user=${ada.user.id}`)).status).toBe(
        404,
      );
    expect((await postForm(boss, `${MEMBERS}/add`, { tenant: south, user: 'root' })).status).toBe(403);
  });

  test('adds a member to a tenant that is picked from a list, or named', async () => {
    const { id } = (await root.post('/auth/admin/tenants', { name: 'Far West' })).body.tenant;
    const user = await gateway.addUser();
    const { text } = await navigate(root, `${MEMBERS}/add?tenant=${id}`);
    expect(text).toContain(`<option value="${id}" selected>Far West`);
    const add = (tenant) => postForm(root, `${MEMBERS}/add`, { tenant, user: user.username });
    for (const tenant of ['', 'West']) expect((await add(tenant)).status).toBe(400);
    expect((await add(' far west ')).headers.location).toContain(`tenant=${id}`);
  });

  test('finds a tenant by its whole name when there are too many to list, and the others all contain it', async () => {
    const crowded = await startWithMemberships();
    const names = [...Array.from({ length: 600 }, (_, n) => `Acme ${n}`), 'Acme', 'Acme 7'];
    await (
      await connectDatabase(crowded.settings)
    ).write(async (tx) => {
      for (const [n, name] of names.entries())
        await insertTenant(tx, { id: `t${n}`, name, joinToken: `j${n}` }, n);
    });
    expect((await navigate(crowded.root, `${MEMBERS}/add`)).text).toContain('The ID or the name of a tenant');
    const { id: user } = await crowded.addUser();
    const add = (tenant) => postForm(crowded.root, `${MEMBERS}/add`, { tenant, user });
    expect((await add('Acme 7')).text).toContain('Several tenants have that name');
    expect((await add('acme')).headers.location).toContain('tenant=t600&');
  });

  test('explains a request in the tenant that is named', async () => {
    const { user } = await inBoth();
    const explain = async (tenant) =>
      (await navigate(root, `/auth/console/routes?url=/orders&user=${user.id}&tenant=${tenant}`)).text;
    expect(await explain(north)).toContain('needs the permission orders.read');
    expect(await explain(south)).toContain('has all that the route needs');
  });

  test('warns before the last administrator is removed', async () => {
    const { user } = await inBoth();
    const lead = async (tenant) =>
      (await navigate(root, `${MEMBERS}/remove?tenant=${tenant}&user=${user.id}`)).text;
    expect(await lead(north)).toContain('last administrator');
    expect(await lead(south)).not.toContain('last administrator');
  });

  test('refuses an edit of roles that someone else has changed since', async () => {
    const { user } = await inBoth();
    const path = `${MEMBERS}/roles?tenant=${south}&user=${user.id}`;
    const revision = hiddenField((await navigate(root, path)).text, 'revision');
    await putMember(root, south, user, []);
    expect((await postForm(root, path, { revision, roles: 'owner' })).status).toBe(412);
  });
});

describe('the commands', () => {
  let run;
  beforeAll(async () => void ({ run } = await commandsBeside(gateway)));

  test('add, list and remove members, and take the last administrator only with --force', async () => {
    const { username, id } = await gateway.addUser({ tenant: north, roles: ['owner'] });
    const tenants = async () =>
      JSON.parse(await run('users', 'tenants', username, '--json')).map(({ id }) => id);
    await run('members', 'set', south, username, '--role', 'clerk');
    expect(await run('members', 'list', south)).toMatch(new RegExp(`${username} +- +clerk +active +${id}`));
    for (const command of ['set', 'remove'])
      await expect(run('members', command, north, username)).rejects.toThrow('--force');
    expect(await tenants()).toEqual([north, south]);
    await run('members', 'remove', north, username, '--force');
    expect(await tenants()).toEqual([south]);
  });

  test('export every membership, and import them only with accounts.memberships', async () => {
    const { user } = await inBoth();
    const file = join(tempDir(), 'users.csv');
    await run('users', 'export', file);
    const into = (accounts) => commandsBeside({ settings: { roles: ROLES, accounts }, clock: gateway.clock });
    await expect((await into({})).run('users', 'import', file)).rejects.toThrow(
      'otherMemberships: Needs accounts.memberships',
    );
    const target = await into({ memberships: true });
    await target.run('users', 'import', file);
    expect(JSON.parse(await target.run('members', 'list', south, '--json'))).toEqual([
      expect.objectContaining({ id: user.id, roles: ['clerk'] }),
    ]);
  });
});

describe('createTenant.roles', () => {
  const load = (role, grantedBy) => () => {
    const roles = { ...ROLES, owner: { ...ROLES.owner, grantedBy } };
    const settings = { roles, signIn: { registration: { createTenant: { roles: [role] } } } };
    return loadConfig({ settings, env: {}, needsRoutes: false });
  };

  test.each([
    ['admin', undefined, 'anyone could make a tenant and be admin'],
    ['onwer', undefined, 'there is no role named'],
    ['owner', ['admin'], 'which has `grantedBy`'],
  ])('cannot hold %s with grantedBy %j', (role, grantedBy, message) => {
    expect(load(role, grantedBy)).toThrow(message);
  });

  test('can hold a role that founders give each other', () => {
    expect(load('owner', ['owner'])).not.toThrow();
  });
});
