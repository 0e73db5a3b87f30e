import { readAlert, openTab, press, startChromium, submitSignIn } from '../../support/chromium.ts';
import { navigate, postForm } from '../../support/forms.ts';
import { ROOT_KEY, startGateway } from '../../support/gateway.ts';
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
    expect(await readAlert(page)).toBe('There is no user "nobody".');
    expect(app.requests).toHaveLength(seen);
  });
});
