import { METHODS } from 'node:http';
import { join } from 'node:path';
import fc from 'fast-check';
import proxyAddr from 'proxy-addr';
import { canonicalPath } from '../../src/base/url-path.js';
import { parseDuration } from '../../src/config/duration.js';
import {
  APP,
  ConfigError,
  catchConfigError,
  fileSource,
  load,
  loadConfig,
  schema,
  SECRET,
  UPSTREAMS,
} from '../support/config-files.ts';

test('a minimal config file gets the defaults', () => {
  const source = fileSource(APP);
  const { config, warnings, file } = loadConfig(source);
  expect([warnings, file]).toEqual([[], join(source.cwd, 'gatehouse.yaml')]);
  expect(config.root).toEqual({});
  expect(config).toMatchObject({
    listen: { host: '127.0.0.1', port: 8080 },
    authPath: '/auth',
    dataDir: join(source.cwd, 'data'),
    secrets: [],
    redis: undefined,
    session: { accessTtl: 300_000, idleTimeout: 604_800_000, maxAge: 2_592_000_000, reuseGrace: 30_000 },
    cookies: { sameSite: 'lax', names: {} },
    upstreams: { api: { urls: ['http://127.0.0.1:3000'], timeout: 30_000, preserveHost: true } },
    routes: [{ path: '/', access: 'signed-in', exact: false, permissions: [], roles: [], tenants: [] }],
  });
});

test('the alternative forms of a value are normalized to one', () => {
  const source = fileSource(
    `
publicUrl: HTTPS://App.Example.com:443/
authPath: /_gate/
secret: [${SECRET}, 00000000000000000000000000000000001]
root: false
redis: { url: "rediss://cache:6380/2", prefix: "shop:" }
workers: 4
redirectOrigins: ["https://*.Example.com"]
cookies: { sameSite: None, domain: .Example.com, names: { access: __Secure-a } }
signIn: { phoneRegion: de, verifyNewDevices: [clerk], pin: yes }
log:
roles:
  clerk:
  admin: { label: Boss }
upstreams:
  api:
    url: [localhost:3000, "https://[::1]:8443/"]
    identityHeaders:
      X-Team: attributes.team
      Remote-User: { from: [username, email] }
      X-Role: { from: roles, map: { admin: Admin }, default: Viewer }
routes:
  - { path: /Api/, host: Bücher.Example.com, methods: [head, GET, post], tenants: [007, 1.10], maxBody: 10MB, upstream: api }
  - { path: /, static: ./site, access: public }
`,
    { files: { 'site/index.html': '' } },
  );
  const { config, warnings } = loadConfig(source);
  expect(warnings).toEqual([]);
  expect(config).toMatchObject({
    publicUrl: 'https://app.example.com',
    authPath: '/_gate',
    secrets: [SECRET, '00000000000000000000000000000000001'],
    root: false,
    redis: { url: 'rediss://cache:6380/2', prefix: 'shop:' },
    workers: 4,
    redirectOrigins: ['https://*.example.com'],
    cookies: { sameSite: 'none', domain: 'example.com', names: { access: '__Secure-a' } },
    signIn: { phoneRegion: 'DE', verifyNewDevices: ['clerk'], pin: true },
    log: { level: 'info' },
    roles: { clerk: { permissions: [], modules: [] }, admin: { label: 'Boss' } },
    routes: [
      {
        path: '/Api',
        host: 'xn--bcher-kva.example.com',
        methods: ['GET', 'POST'],
        tenants: ['007', '1.10'],
        maxBody: 10_485_760,
      },
      { static: join(source.cwd, 'site') },
    ],
  });
  expect(config.upstreams.api.urls).toEqual(['http://localhost:3000', 'https://[::1]:8443']);
  expect(config.upstreams.api.identityHeaders).toEqual({
    'X-Team': { from: ['attributes.team'] },
    'Remote-User': { from: ['username', 'email'] },
    'X-Role': { from: ['roles'], map: { admin: 'Admin' }, default: 'Viewer' },
  });
});

test.each([
  ['8081', '127.0.0.1', 8081],
  [':8081', '0.0.0.0', 8081],
  ['localhost:0', 'localhost', 0],
  ['[::]:80', '::', 80],
])('the listen address %s is parsed', (listen, host, port) => {
  expect(load(APP, { flags: { listen } }).config.listen).toEqual({ host, port });
});

test.each([
  ['512', 512],
  ['64KB', 65_536],
  ['1.5 mb', 1_572_864],
  ['0', 0],
])('the size %s is parsed', (size, bytes) => {
  const { config } = load(`${UPSTREAMS}routes: [{ path: /, upstream: api, maxBody: ${size} }]`);
  expect(config.routes[0].maxBody).toBe(bytes);
});

test('durations are parsed, and other text is rejected', () => {
  const read = ['250ms', '0s', '5m', '1h30m', '1h 30m', '1.5h', '7d'].map(parseDuration);
  expect(read).toEqual([250, 0, 300_000, 5_400_000, 5_400_000, 5_400_000, 604_800_000]);
  expect(() => parseDuration('900')).toThrow('has no unit');
  for (const text of ['', 'm', '-5m', '5M', '1h30', '5min', '1,5h', '9'.repeat(30) + 'd']) {
    expect(() => parseDuration(text)).toThrow('is not a duration');
  }
});

test('spellings of one path have one canonical form', () => {
  const paths = ['/', '/API/', '/%61pi', '/CAF%C3%89', '/100%'];
  expect(paths.map(canonicalPath)).toEqual(['/', '/api', '/api', '/café', '/100%']);
});

test('a range of every address is usable for matching', () => {
  const trusts = proxyAddr.compile(load(`${APP}trustedProxies: [0.0.0.0/0, "::/0"]`).config.trustedProxies);
  expect(['1.2.3.4', '203.0.113.9', '2001:db8::1'].map((ip) => trusts(ip, 0))).toEqual([true, true, true]);
});

test('a route may name any method that Node can receive', () => {
  const { config } = load(`${UPSTREAMS}routes: [{ path: /, upstream: api, methods: [${METHODS.join()}] }]`);
  expect(config.routes[0].methods).toEqual(METHODS.filter((method) => method !== 'HEAD'));
});

test('YAML anchors and merges work, and a mapping’s own keys override merged ones', () => {
  const { config } = load(`${UPSTREAMS}routes:
  - &staff { path: /a, roles: [admin], upstream: api }
  - { path: /b, <<: *staff }`);
  expect(config.routes[1]).toMatchObject({ path: '/b', roles: ['admin'], upstream: 'api' });
});

test('names of Object.prototype’s properties are treated as ordinary names', () => {
  const { config } = load(`
permissions: { toString: { implies: [valueOf] }, valueOf: { implies: [toString] } }
roles: { constructor: { permissions: [toString] } }
upstreams: { constructor: { url: "http://a" } }
routes:
  - { path: /, roles: [constructor], permissions: [valueOf], upstream: constructor }
  - { path: /a, roles: [constructor], permissions: [toString], upstream: constructor }`);
  expect(config.roles.constructor.permissions).toEqual(['toString']);
  for (const names of [config.roles, config.upstreams, config.permissions]) {
    expect(names.hasOwnProperty).toBeUndefined();
  }
});

describe('settings from a program', () => {
  const app = { upstreams: { api: { url: 'http://a' } }, routes: [{ path: '/', upstream: 'api' }] };

  test('resolve paths from cwd, keep ${…} as text, and are not mutated', () => {
    const settings = {
      ...app,
      dataDir: 'state/${X}',
      listen: 0,
      redis: undefined,
      signIn: { bcryptCost: 4 },
    };
    const before = JSON.stringify(settings);
    const { config, file } = loadConfig({
      settings,
      cwd: '/srv',
      env: { X: 'x', GATEHOUSE_CONFIG: 'no.yaml' },
    });
    expect(config).toMatchObject({
      dataDir: '/srv/state/${X}',
      listen: { port: 0 },
      signIn: { bcryptCost: 4 },
    });
    expect([file, JSON.stringify(settings)]).toEqual([undefined, before]);
  });

  test('need units on durations, as a file does', () => {
    const { message } = catchConfigError(() =>
      loadConfig({ settings: { ...app, session: { maxAge: 900 } }, env: {} }),
    );
    expect(message).toContain('settings: session.maxAge: 900 has no unit');
  });

  test('of any shape give a config or a ConfigError', () => {
    const inner = ['path', 'url', 'api', 'roles', 'from', 'names', 'access', 'identityHeaders', '__proto__'];
    const values = [fc.constantFrom('/', 'api', 'http://a', null, true, 1, undefined), fc.string()];
    const anything = fc.anything({ key: fc.constantFrom(...inner), values, maxDepth: 4, withMap: true });
    const changes = fc.dictionary(fc.constantFrom(...Object.keys(schema.shape)), anything, { maxKeys: 4 });
    const property = fc.property(changes, fc.constantFrom(undefined, 'a:1'), (change, upstream) => {
      try {
        const { config } = loadConfig({ settings: { ...app, ...change }, flags: { upstream }, env: {} });
        expect(config.routes.length).toBeGreaterThan(0);
      } catch (error) {
        if (!(error instanceof ConfigError)) throw error;
      }
    });
    fc.assert(property, { seed: 7, numRuns: 500 });
  });
});
