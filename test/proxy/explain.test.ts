import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'libsql';
import { gatehouse, writeConfig } from '../support/cli.ts';
import { enrolApp } from '../support/forms.ts';
import { startGateway } from '../support/gateway.ts';

let gateway;
let file;

const run = (args, config = file) => gatehouse(['explain', ...args, '--config', config]);
const ask = async (...args) => JSON.parse((await run([...args, '--json'])).stdout);

beforeAll(async () => {
  gateway = await startGateway({
    publicUrl: 'http://app.example.test',
    roles: { clerk: { permissions: ['orders.read'] } },
    routes: [
      { path: '/api', upstream: 'app', stripPrefix: true, permissions: ['orders.read'] },
      { path: '/api', methods: ['DELETE'], upstream: 'app', permissions: ['orders.manage'] },
      { path: '/vault', upstream: 'app', roles: ['clerk'], permissions: ['orders.read'], secondFactor: true },
      { path: '/north', upstream: 'app', roles: ['admin'], tenants: ['north'] },
      { path: '/poles', upstream: 'app', roles: ['admin', 'clerk'], tenants: ['north', 'south'] },
      { path: '/', host: 'wiki.example.test' },
    ],
  });
  ({ file } = await writeConfig({ ...gateway.settings, listen: undefined }));
  await gateway.addUser({ username: 'ada', email: 'ada@example.test', roles: ['clerk'] });
});

test('explain shows the target and the headers that the upstream really gets, but no assertion', async () => {
  const { decision, upstream } = await ask('get', '/api/a%2Fb?x=1', '--user', 'ADA');
  const browser = await gateway.signIn({ username: 'ada' });
  const { body } = await browser.send('/api/a%2Fb?x=1', { headers: { host: 'app.example.test' } });

  expect(decision).toBe('allow');
  expect(upstream.target).toBe(body.url);
  expect(Object.fromEntries(upstream.headers.map(([name, value]) => [name.toLowerCase(), value]))).toEqual({
    ...body.headers,
    connection: undefined,
    'x-request-id': '(new for each request)',
    'x-forwarded-for': "(the client's address)",
    'x-user-session': '(the session)',
    'x-user-assertion': '(a signed JWT)',
  });
});

test('explain describes the permission or role that a user lacks', async () => {
  const { code, stdout } = await run(['DELETE', '/api/7', '--user', 'ada@example.test']);
  expect(code).toBe(0);
  expect(stdout).toContain('/api (methods: DELETE;');
  expect(stdout).toContain('deny, 403 FORBIDDEN');
  expect(stdout).toContain('needs the permission orders.manage');
});

test('explain says that a user with no second factor is stopped, until they set one up', async () => {
  const user = await gateway.addUser({ roles: ['clerk'] });
  const browser = await gateway.signIn(user);
  const { status, body } = await browser.send('/vault');
  const args = ['GET', '/vault', '--user', user.username];
  expect(await ask(...args)).toMatchObject({
    decision: 'allow',
    route: { secondFactor: true },
    stopped: { status, code: body.code },
    unmet: ['a session that has passed a second factor'],
  });
  const { stdout } = await run(args);
  expect(stdout).toMatch(/Decision +stopped, 403 SECOND_FACTOR_REQUIRED\nWhy +The user has no second factor/);
  expect(stdout).not.toMatch(/allow|Upstream/);

  await enrolApp(gateway, browser);
  const root = await gateway.signIn();
  const { text } = await root.send(`/auth/console/routes?method=GET&url=/vault&user=${user.username}`);
  expect(text).toContain('>Allowed<');
});

test.each([
  ['/north', ['the role admin', 'the tenant north']],
  ['/poles', ['one of the roles admin, clerk', 'one of the tenants north, south']],
])('explain says "one of" only where there is a choice, on %s', async (path, needs) => {
  const { username } = await gateway.addUser();
  expect((await ask('GET', path, '--user', username)).unmet).toEqual(needs);
});

test('the console names every unmet need, and does not show a stopped request as allowed', async () => {
  const root = await gateway.signIn();
  const explain = async (user) =>
    (await root.send(`/auth/console/routes?method=GET&url=/vault&user=${user}`)).text;
  expect(await explain((await gateway.addUser()).username)).toContain(
    '<li>the permission orders.read</li><li>the role clerk</li><li>a session that has passed a second factor</li>',
  );
  expect(await explain('ada')).toMatch(/>Stopped<\/span> The user has no second factor/);
});

test('explain says that `admin.secondFactor` stops a user who has none', async () => {
  const guarded = await writeConfig({
    ...gateway.settings,
    listen: undefined,
    admin: { secondFactor: true },
  });
  const { stdout } = await run(['GET', '/auth/console/users', '--user', 'root', '--json'], guarded.file);
  expect(JSON.parse(stdout)).toMatchObject({
    decision: 'gateway',
    stopped: { code: 'SECOND_FACTOR_REQUIRED' },
  });
});

test('explain shows the identity headers of a forward-auth route', async () => {
  const { route, forwardAuth } = await ask('GET', 'https://wiki.example.test', '--user', 'ada');
  expect(route.host).toBe('wiki.example.test');
  expect(forwardAuth.headers).toContainEqual(['X-User-Username', 'ada']);
  expect(JSON.stringify(forwardAuth)).not.toContain('eyJ');
});

test.each([
  ['/other', { decision: 'deny', route: null, refusal: { status: 404 } }],
  ['http://app.example.test/x/../api', { refusal: { code: 'AMBIGUOUS_PATH' } }],
  ['/auth/me', { decision: 'gateway' }],
])('explain shows the decision for %s, which no route serves', async (url, expected) => {
  expect(await ask('GET', url)).toMatchObject(expected);
});

test('explain treats a disabled user as anonymous', async () => {
  await gateway.addUser({ username: 'gone', roles: ['clerk'] });
  const database = new Database(join(gateway.settings.dataDir, 'gatehouse.db'));
  database.exec("UPDATE users SET disabled = 1 WHERE username = 'gone'");
  database.close();
  expect(await ask('GET', '/api', '--user', 'gone')).toMatchObject({
    refusal: { status: 401 },
    reason: expect.stringContaining('disabled'),
  });
});

test.each([
  [['GET', '/api', '--user', 'nobody'], 'no user "nobody"'],
  [['GET', 'api'], 'must start with'],
  [['/api', 'GET'], 'such as GET'],
])('explain with %j is an error', async (args, words) => {
  expect(await run(args)).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining(words) });
});

test('explain leaves no data folder behind', async () => {
  const fresh = await writeConfig({ ...gateway.settings, listen: undefined, dataDir: './data' });
  expect((await run(['GET', '/api'], fresh.file)).stdout).toContain('deny, 401');
  expect((await run(['GET', '/api', '--user', 'root'], fresh.file)).stdout).toContain('allow');
  expect(existsSync(join(dirname(fresh.file), 'data'))).toBe(false);
});

test('the console lists many routes in pages, and searches them', async () => {
  const routes = Array.from({ length: 101 }, (_, index) => ({ path: `/area-${1000 + index}` }));
  const root = await (await startGateway({ routes })).signIn();
  const listed = async (query) =>
    (await root.send(`/auth/console/routes?${query}`)).text.match(/(?<=<code>)\/area-\d+/g);
  expect(await listed('')).toHaveLength(100);
  expect(await listed('page=2')).toEqual(['/area-1100']);
  expect(await listed('search=area-1042')).toEqual(['/area-1042']);
});
