import { mkdirSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { serve, writeConfig } from '../support/cli.ts';
import { MINUTE, startGateway } from '../support/gateway.ts';
import { tempDir } from '../support/programs.ts';

const NAVIGATION = { headers: { accept: 'text/html', 'sec-fetch-mode': 'navigate' } };
const FILES =
  `outside.txt site-old/a.txt site/index.html site/app.js site/café+100%.txt site/.env site/.git/config
  site/.well-known/security.txt site/.well-known/.key site/guide/index.html site/images/a.png site/staff/index.html
  site/staff/pay.txt site/inner/plan.txt shell/index.html shell/logo.svg`.split(/\s+/);

let base;
let gateway;

beforeAll(async () => {
  base = join(tempDir(), '.releases');
  // Each file holds its own name.
  for (const name of FILES) {
    mkdirSync(dirname(join(base, name)), { recursive: true });
    writeFileSync(join(base, name), name);
  }
  const links = {
    current: 'site',
    'site/alias.js': 'app.js',
    'site/out.txt': '../outside.txt',
    'site/old': '../site-old',
    'site/env.txt': '.env',
    'site/pay.txt': 'staff/pay.txt',
    'site/loop.txt': 'loop.txt',
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(base, name));
  gateway = await startGateway({
    dataDir: join(base, 'site/data'),
    routes: [
      { path: '/', static: join(base, 'current'), access: 'public' },
      { path: '/staff', static: join(base, 'site/staff') },
      { path: '/plans', static: join(base, 'site/inner') },
      { path: '/shell', static: join(base, 'shell'), access: 'public' },
      { path: '/shell/index.html', static: join(base, 'shell'), roles: ['admin'] },
      { path: '/staff/welcome', exact: true, static: join(base, 'site/guide'), access: 'public' },
    ],
  });
});

test.each([
  ['/', 'site/index.html'],
  ['/app.js?v=1', 'site/app.js'],
  ['/alias.js', 'site/app.js'],
  ['/caf%C3%A9+100%25.txt', 'site/café+100%.txt'],
  ['/guide/', 'site/guide/index.html'],
  ['/.well-known/security.txt', 'site/.well-known/security.txt'],
  ['/shell/logo.svg', 'shell/logo.svg'],
  ['/staff/welcome', 'site/guide/index.html'],
  ['/orders/42', 'site/index.html'],
  ['/images/', 'site/index.html'],
])('the static path %s serves %s', async (path, file) => {
  expect(await gateway.send(path)).toMatchObject({ status: 200, text: file });
});

test('a missing asset is 404, but a navigation to a name with a dot is a deep link', async () => {
  expect((await gateway.send('/users/ada.byron')).error).toBe('NOT_FOUND');
  expect((await gateway.send('/chunk', { headers: { 'sec-fetch-dest': 'script' } })).status).toBe(404);
  expect((await gateway.send('/orders', { headers: { accept: 'application/json' } })).status).toBe(404);
  expect((await gateway.send('/users/ada.byron', NAVIGATION)).text).toBe('site/index.html');
});

test('a folder is redirected to its path with a final slash, on the same host', async () => {
  const { status, headers } = await gateway.send('//guide?a=1');
  expect(status).toBe(301);
  expect(new URL(headers.location, 'http://here.test//guide').href).toBe('http://here.test//guide/?a=1');
});

test.each([
  ...['/../outside.txt', '/%2e%2e/outside.txt', '/..%5Coutside.txt'].map((path) => [path, 400]),
  ...`/out.txt /old/a.txt /loop.txt /.env /%2Eenv /.git/config /env.txt /.well-known/.key /.well-known/none /app.js%00
    /data/gatehouse.db /pay.txt /inner/plan.txt /shell/ /shell/deep/link /${'a'.repeat(300)}.js`
    .split(/\s+/)
    .map((path) => [path, 404]),
])('%s is refused with %i', async (path, status) => {
  expect(await gateway.send(path)).toMatchObject({ status, error: expect.any(String) });
});

test('the secret in the data folder is not served', async () => {
  expect((await gateway.send('/data/secret')).text).toBe('site/index.html');
});

test.each(['gatehouse.yaml', 'production.yaml'])('the config file %s is not served', async (name) => {
  const routes = [{ path: '/', static: '.', access: 'public' }];
  const running = await serve(await writeConfig({ routes }, join(base, 'shell', name)));
  expect((await running.send('/logo.svg')).status).toBe(200);
  expect((await running.send(`/${name}`)).status).toBe(404);
});

test('static files support conditional requests, ranges and HEAD', async () => {
  const get = (headers) => gateway.send('/app.js', { headers });
  const { headers } = await get();
  expect(headers['content-type']).toMatch(/^text\/javascript/);
  expect((await get({ 'if-none-match': headers.etag })).status).toBe(304);
  expect((await get({ 'if-modified-since': headers['last-modified'] })).status).toBe(304);
  expect((await get({ 'if-match': '"other"' })).status).toBe(412);
  expect(await get({ range: 'bytes=5-7' })).toMatchObject({ status: 206, text: 'app' });
  expect(await get({ range: 'bytes=99-' })).toMatchObject({
    status: 416,
    headers: { 'content-range': 'bytes */11' },
  });
  expect(await gateway.send('/app.js', { method: 'HEAD' })).toMatchObject({
    text: '',
    headers: { 'content-length': '11' },
  });
});

test('methods other than GET and HEAD get 405', async () => {
  expect(await gateway.send('/app.js', { body: 'x' })).toMatchObject({
    status: 405,
    headers: { allow: 'GET, HEAD' },
  });
});

test('HTML is revalidated each time, files behind sign-in are private, and renewed cookies are never cached', async () => {
  const caching = async (client, path) => (await client.send(path)).headers['cache-control'];
  expect(await caching(gateway, '/deep/link')).toBe('public, no-cache');
  expect((await gateway.send('/staff/pay.txt')).status).toBe(401);
  const browser = await gateway.signIn();
  expect(await caching(browser, '/staff/')).toBe('private, no-cache');
  expect(await caching(browser, '/plans/plan.txt')).toBe('private, max-age=0');

  for (const [path, status] of [
    ['/staff/pay.txt', 200],
    ['/staff/none.txt', 404],
  ]) {
    gateway.clock.advance(6 * MINUTE);
    const reply = await browser.send(path);
    expect(reply).toMatchObject({ status, headers: { 'cache-control': 'no-store' } });
    expect(reply.cookies).not.toHaveLength(0);
  }
});

test.each(['', 'mounted'])(
  'a Kubernetes volume at "/%s" is served through updates, under the usual rules',
  async (below) => {
    const root = tempDir();
    const volume = join(root, below);
    const names = ['index.html', 'css/a.css', 'staff/pay.txt', '.env', 'gatehouse.yaml'];
    const publish = (version) => {
      for (const name of names) {
        mkdirSync(dirname(join(volume, version, name)), { recursive: true });
        writeFileSync(join(volume, version, name), version);
      }
      symlinkSync(version, join(volume, '..data_tmp'));
      renameSync(join(volume, '..data_tmp'), join(volume, '..data'));
    };
    const [first, second] = ['..2026_01_31_10_00_00.1', '..2026_02_01_10_00_00.2'];
    publish(first);
    for (const name of names)
      symlinkSync(join('..data', name.split('/')[0]), join(volume, name.split('/')[0]));
    symlinkSync('staff/pay.txt', join(volume, 'pay.txt'));
    symlinkSync('.env', join(volume, 'env.txt'));
    const { send } = await startGateway({
      routes: [
        { path: '/', static: root, access: 'public' },
        { path: join('/', below, 'staff'), static: join(volume, 'staff') },
      ],
    });
    const get = (name) => send(join('/', below, name));

    for (const name of ['/', 'css/a.css']) expect((await get(name)).text).toBe(first);
    publish(second);
    expect((await get('css/a.css')).text).toBe(second);
    for (const name of [
      '..data/index.html',
      `${first}/index.html`,
      '.env',
      'env.txt',
      'gatehouse.yaml',
      'pay.txt',
    ])
      expect([name, (await get(name)).status]).toEqual([name, 404]);
  },
);
