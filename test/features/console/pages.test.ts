import { text } from 'node:stream/consumers';
import { alertOf, headingOf, openTab, press, startChromium, submitSignIn } from '../../support/chromium.ts';
import { enrolApp, navigate, postForm } from '../../support/forms.ts';
import { PASSWORD, ROOT_KEY, startGateway } from '../../support/gateway.ts';
import { startUpstream } from '../../support/http.ts';
import { describeWith, freePort } from '../../support/programs.ts';

const SECTIONS = ['users', 'tenants', 'roles', 'audit', 'routes', 'providers'];

let gateway, root, app, down;

beforeAll(async () => {
  app = await startUpstream();
  down = `http://127.0.0.1:${await freePort()}`;
  gateway = await startGateway({
    roles: {
      clerk: { label: 'Clerk', permissions: ['orders.read'], defaultScope: 'branch' },
      viewer: { permissions: ['users.read'] },
      manager: { permissions: ['users.manage'] },
      auditor: { permissions: ['audit.read'] },
      exporter: { permissions: ['audit.export'] },
    },
    providers: { corp: { issuer: down, clientId: 'gatehouse', clientSecret: 'never-on-a-page' } },
    upstreams: { app: { url: app.url }, old: { url: down } },
    routes: [
      { path: '/', upstream: 'app' },
      { path: '/orders', permissions: ['orders.read'], upstream: 'old' },
    ],
  });
  root = await gateway.signIn();
});

const signInWith = async (fields) => gateway.signIn(await gateway.addUser(fields));
const stored = async (id) => (await root.send(`/auth/admin/users/${id}`)).body.user;

describe('each administrator is shown only what they may use', () => {
  test.each([
    [{ roles: ['clerk'] }, []],
    [{ roles: ['viewer'] }, ['users', 'roles']],
    [{ roles: ['auditor'] }, ['audit']],
    [{ roles: ['exporter'] }, ['audit']],
    [{ roles: ['admin'], tenant: 'north' }, ['users', 'tenants', 'roles', 'audit']],
    [{ roles: ['admin'] }, SECTIONS],
  ])('a user with %j sees the sections %j', async (fields, allowed) => {
    const browser = await signInWith(fields);
    const account = (await navigate(browser, '/auth/account')).text;
    expect(SECTIONS.filter((name) => account.includes(`/auth/console/${name}"`))).toEqual(allowed);
    for (const name of SECTIONS) {
      const { status, text: page } = await navigate(browser, `/auth/console/${name}?url=/&user=root`);
      expect([name, status]).toEqual([name, allowed.includes(name) ? 200 : 403]);
      if (status === 403) expect(page).not.toMatch(/<table|<dl/);
      expect(page).not.toContain('never-on-a-page');
    }
    const front = await navigate(browser, '/auth/console');
    expect(front.headers.location).toBe(allowed[0] && `/auth/console/${allowed[0]}`);
  });

  test('the audit log can be read or downloaded, or both', async () => {
    const pageFor = async (role) =>
      (await navigate(await signInWith({ roles: [role] }), '/auth/console/audit')).text;
    expect(await pageFor('auditor')).not.toContain('Download CSV');
    expect(await pageFor('exporter')).not.toMatch(/<table|class="chart"/);
  });

  test.each([
    ['a viewer', { roles: ['viewer'] }, {}, 403],
    ['a manager of someone with more rights', { roles: ['manager'] }, { roles: ['clerk'] }, 403],
    ["another tenant's administrator", { roles: ['admin'], tenant: 'north' }, { tenant: 'south' }, 404],
  ])('%s is offered no change, and can make none', async (_who, actor, target, status) => {
    const browser = await signInWith(actor);
    const user = await gateway.addUser(target);
    const session = await gateway.signIn(user);
    const path = `/auth/console/users/${user.id}`;
    expect((await navigate(browser, path)).text).not.toMatch(/Save changes|\/delete|\/end|\/password/);
    for (const action of ['', '/password', '/disable', '/reset-factors', '/sessions/end', '/delete']) {
      const reply = await postForm(browser, path + action, { name: 'Changed', password: 'another good one' });
      expect([action, reply.status]).toEqual([action, status]);
    }
    expect([await stored(user.id), (await session.send('/')).status]).toEqual([user, 200]);
  });

  test('a manager is offered only the roles that they can give', async () => {
    const browser = await signInWith({ roles: ['manager'] });
    const { text: page } = await navigate(browser, '/auth/console/users/new');
    expect([...page.matchAll(/name="roles" value="(\w+)"/g)].map(([, role]) => role)).toEqual([
      'viewer',
      'manager',
    ]);
    expect(
      (await postForm(browser, '/auth/console/users/new', { username: 'x', roles: 'admin' })).status,
    ).toBe(403);
  });
});

test('a link’s query cannot add fields to a form', async () => {
  const link = '/auth/console/users/new?otherRoles=admin&password=chosen+by+the+link';
  const { headers } = await postForm(root, link, { username: 'lured' });
  expect((await stored(/users\/([\w-]+)/.exec(headers.location)[1])).roles).toEqual([]);
  const json = { username: 'lured', password: 'chosen by the link' };
  expect((await gateway.send('/auth/login', { json })).status).toBe(401);
});

describeWith(['chromium'], 'the console, without JavaScript', () => {
  let page;
  beforeAll(async () => {
    page = await openTab(await startChromium(), { javaScriptEnabled: false });
    await page.goto(`${gateway.url}/auth/console`);
    await submitSignIn(page, 'root', ROOT_KEY);
  }, 90_000);

  const open = (path) => page.goto(`${gateway.url}/auth/console${path}`);
  const rows = () => page.locator('tbody tr').allTextContents();

  test('a user is created, edited, signed out, disabled and deleted', async () => {
    await root.post('/auth/admin/tenants', { id: 'east', name: 'East' });
    await open('/users/new');
    await page.check('[value=clerk]');
    await press(page, 'Create user', { name: 'Ana', username: 'ana', email: 'nonsense', password: PASSWORD });
    expect(await alertOf(page)).toBe('E-mail: Must be an e-mail address.');
    await press(page, 'Create user', { email: 'ana@example.com', password: PASSWORD });
    const id = new URL(page.url()).pathname.split('/').at(-1);
    await page.check('[value=viewer]');
    await page.selectOption('[name=tenant]', 'east');
    await press(page, 'Save changes', { email: '' });
    expect(await stored(id)).toMatchObject({ email: null, tenant: 'east', roles: ['clerk', 'viewer'] });

    const ana = { username: 'ana', password: 'a quite different one' };
    await press(page, 'Reset password');
    await press(page, 'Reset password', { password: ana.password });
    for (const [link, button] of [
      ['End Phone', 'End session'],
      ['End all sessions', 'End all sessions'],
      ['Reset second factors', 'Reset'],
      ['Disable', 'Disable'],
    ]) {
      const session = await gateway.signIn(ana, { device: { name: 'Phone' } });
      if (button === 'Reset') await enrolApp(gateway, session);
      await page.reload();
      await press(page, link);
      expect((await session.send('/')).status).toBe(200);
      await press(page, button);
      expect([link, (await session.send('/')).status]).toEqual([link, 401]);
    }
    await press(page, 'Enable');
    await press(page, 'Enable');
    await gateway.signIn(ana);
    await press(page, 'Delete');
    await press(page, 'Delete');
    expect([await headingOf(page), await stored(id)]).toEqual(['Users', undefined]);
  }, 60_000);

  test('saving changes nothing that was not touched', async () => {
    const attributes = { level: 3, remote: true, note: '</textarea> & "more"' };
    const scope = { type: 'branch', id: 7, label: 'Harbour' };
    const user = await gateway.addUser({ roles: ['viewer', 'clerk'], scope, attributes, name: 'Zoë' });
    await open(`/users/${user.id}`);
    await press(page, 'Save changes');
    expect([await page.getByRole('status').count(), await stored(user.id)]).toEqual([1, user]);

    const { id } = await gateway.addUser({ roles: ['clerk'] });
    await open(`/users/${id}`);
    await page.uncheck('[value=clerk]');
    await press(page, 'Save changes');
    expect(await stored(id)).toMatchObject({ roles: [], scope: null });
  });

  test('a form that was left open does not give back a role that was taken away meanwhile', async () => {
    const { id } = await gateway.addUser({ roles: ['admin'] });
    await open(`/users/${id}`);
    await root.post(`/auth/admin/users/${id}`, { roles: [] }, { method: 'PATCH' });
    await press(page, 'Save changes', { email: 'nonsense' });
    await press(page, 'Save changes', { email: 'late@example.com' });
    expect(await stored(id)).toMatchObject({ email: 'late@example.com', roles: [] });
  });

  test('users are searched a page at a time', async () => {
    for (let n = 0; n < 27; n++) await root.post('/auth/admin/users', { username: `crowd-${n}` });
    await open('/users');
    await press(page, 'Search', { search: 'crowd' });
    expect(await rows()).toHaveLength(25);
    await press(page, 'Next');
    expect(await rows()).toEqual([expect.stringContaining('crowd-25'), expect.stringContaining('crowd-26')]);
  });

  test('a tenant is made, renamed, given a new token and deleted', async () => {
    await open('/tenants/new');
    await press(page, 'Create tenant', { name: 'West', id: '../new?' });
    await press(page, 'Save changes', { name: 'Far West' });
    const token = await page.textContent('#join-token');
    await press(page, 'Replace');
    await press(page, 'Replace');
    const joinToken = await page.textContent('#join-token');
    const find = async () => (await root.send('/auth/admin/tenants?search=west')).body.items;
    expect([joinToken === token, await find()]).toEqual([
      false,
      [{ id: '../new?', name: 'Far West', joinToken }],
    ]);
    await press(page, 'Delete');
    await press(page, 'Delete');
    expect(await find()).toEqual([]);
  });

  test('the audit log is charted, filtered and downloaded', async () => {
    const { username } = await gateway.addUser();
    for (const password of ['wrong', 'again'])
      await gateway.send('/auth/login', { json: { username, password } });
    await open('/audit?range=week');
    const totalOf = async (type) => (await root.send(`/auth/admin/audit?type=${type}`)).body.summary.total;
    expect(await page.getAttribute('.chart', 'aria-label')).toBe(
      `Over time: ${await totalOf('login_success')} sign-ins, ${await totalOf('login_failed')} failures`,
    );
    await page.selectOption('[name=type]', 'Failed sign-ins');
    await press(page, 'Filter', { search: username });
    expect(await rows()).toEqual(Array(2).fill(expect.stringContaining(`Sign-in failed for ${username}`)));

    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByText('Download CSV').click(),
    ]);
    expect((await text(await download.createReadStream())).trim().split('\n')).toHaveLength(3);

    await press(page, 'Filter', { from: '2030-01-02', to: '2030-01-01' });
    expect(await alertOf(page)).toBe('To: Must not be before from.');
  });

  test("routes are explained, and each upstream's health is shown", async () => {
    const { username } = await gateway.addUser({ roles: ['viewer'] });
    const seen = app.requests.length;
    await open('/routes');
    expect(await rows()).toEqual(
      expect.arrayContaining([expect.stringContaining(`${app.url}Up`), `old${down}Down Refuses connections`]),
    );
    await press(page, 'Explain', { url: '/orders/1', user: username });
    expect(await page.textContent('#explanation')).toMatch(/^Refused .*orders\.read.*403 FORBIDDEN/);
    await press(page, 'Explain', { url: '/other' });
    expect(await rows()).toContain(`X-User-Username${username}`);
    await press(page, 'Explain', { user: 'nobody' });
    expect(await alertOf(page)).toBe('There is no user "nobody".');
    expect(app.requests).toHaveLength(seen);
  });
});
