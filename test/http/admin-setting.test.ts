import { stringify } from 'yaml';
import { commandsBeside } from '../support/commands.ts';
import { load, APP, configProblems, expectOneProblem, UPSTREAMS } from '../support/config-files.ts';
import { bearer, SECRET, startGateway } from '../support/gateway.ts';
import { IDLE_PROVIDER } from '../support/links.ts';
import { dialectEndpoints, ENDPOINTS, loadPages } from '../support/routes.ts';
import { enrolTotp } from '../support/totp.ts';
import { webClient } from '../support/oauth.ts';
import { quietWebhook } from '../support/webhooks.ts';

const HOST = 'admin.example.test';
const INSIDE = { host: HOST, 'x-forwarded-for': '203.0.113.7' };
const OUTSIDE = { ...INSIDE, 'x-forwarded-for': '198.51.100.7' };
const DIALECTS = {
  console: { path: '/c' },
  agency: { path: '/a' },
  dashboard: { path: '/d', mePath: '/me' },
  device: { path: '/v' },
  pos: { path: '/p' },
};

/** A route that is off answers 404 to everyone, and is left out of the walk. */
const FEATURES_ON = {
  accounts: { memberships: true, impersonation: true, invitations: true },
  webhooks: await quietWebhook(),
  clients: { app: webClient() },
  providers: { corp: IDLE_PROVIDER },
  scim: { corp: { token: SECRET, provider: 'corp' } },
};

const fill = (path) => path.replace(/:\w+/g, 'x');
const isAdminPath = ({ path }) => /^\/auth\/(admin|console)(\/|$)/.test(path);
const OWN_ROUTES = [
  ...ENDPOINTS,
  ...(await loadPages()).flatMap((page) =>
    ['GET', ...(page.submit ? ['POST'] : [])].map((method) => ({ ...page, method })),
  ),
].map((route) => ({ ...route, path: `/auth${fill(route.path)}` }));
const DIALECT_ROUTES = dialectEndpoints(DIALECTS);
const ADMIN_DIALECT_PATHS = [
  '/c/access-catalog',
  '/c/audit-events',
  '/c/audit-events/export',
  '/a/agency/users',
];

describe('the admin setting', () => {
  let gateway, withFactor, withoutFactor, key, administration;
  beforeAll(async () => {
    gateway = await startGateway({
      trustedProxies: ['127.0.0.1'],
      forwardAuth: false,
      networks: { office: ['203.0.113.0/24'] },
      roles: { customer: {}, agent: {}, agency: {} },
      ...FEATURES_ON,
      dialects: DIALECTS,
    });
    withFactor = await gateway.signIn(await gateway.addUser({ roles: ['admin'] }));
    await enrolTotp(withFactor);
    withoutFactor = await gateway.signIn();
    ({ key } = (await withFactor.post('/auth/api-keys', { name: 'script' })).body);
    gateway.reload({
      ...gateway.settings,
      admin: { networks: ['office'], secondFactor: true, hosts: [HOST] },
    });
    const { config } = load(APP + stringify(FEATURES_ON));
    administration = [
      ...OWN_ROUTES.filter((route) => isAdminPath(route) && route.offered?.(config) !== false),
      ...ADMIN_DIALECT_PATHS.map((path) => ({ method: 'GET', path })),
    ];
  });

  function call(browser, { method, path }, headers) {
    const isForm = path.startsWith('/auth/console') && method === 'POST';
    const body = isForm ? { body: '' } : method === 'GET' || method === 'DELETE' ? {} : { json: {} };
    const type = isForm ? { 'content-type': 'application/x-www-form-urlencoded' } : {};
    return browser.send(path, { method, ...body, headers: { ...type, ...headers } });
  }

  test.each([
    ['from another network', () => [withFactor, OUTSIDE], '403 FORBIDDEN'],
    ['from another network, before sign-in', () => [gateway, OUTSIDE], '403 FORBIDDEN'],
    [
      'at another host, before sign-in',
      () => [gateway, { ...INSIDE, host: 'app.example.test' }],
      '404 NOT_FOUND',
    ],
    ['without a second factor', () => [withoutFactor, INSIDE], '403 SECOND_FACTOR_REQUIRED'],
  ])('refuses every route of the console, the admin API and the dialects %s', async (_, caller, expected) => {
    const [browser, headers] = caller();
    expect(administration.length).toBeGreaterThan(60);
    for (const route of administration) {
      const { status, error } = await call(browser, route, headers);
      expect(`${route.method} ${route.path}: ${status} ${error}`).toBe(
        `${route.method} ${route.path}: ${expected}`,
      );
    }
  });

  test('admits an administrator who meets all three rules', async () => {
    for (const path of ['/auth/admin/users', '/auth/console/users', ...ADMIN_DIALECT_PATHS])
      expect([path, (await withFactor.send(path, { headers: INSIDE })).status]).toEqual([path, 200]);
  });

  test('leaves every other signed-in GET, and the apps, open from anywhere', async () => {
    const others = [...OWN_ROUTES, ...DIALECT_ROUTES, { method: 'GET', path: '/', signedIn: true }].filter(
      (route) =>
        route.method === 'GET' &&
        route.signedIn &&
        !isAdminPath(route) &&
        !ADMIN_DIALECT_PATHS.includes(route.path),
    );
    for (const { path } of others) {
      const [inside, outside] = [
        await withFactor.send(path, { headers: INSIDE }),
        await withFactor.send(path, { headers: OUTSIDE }),
      ];
      expect([path, outside.status]).toEqual([path, inside.status]);
    }
  });

  test.each([
    '/auth//admin/users',
    '/auth/admin/users/',
    '/auth/Admin/users',
    '/auth/%61dmin/users',
    '/auth//console',
  ])('is not passed by the spelling %s', async (path) =>
    expect([403, 404]).toContain((await withFactor.send(path, { headers: OUTSIDE })).status),
  );

  test('sends a browser to the second-factor page, and hides the console where it is refused', async () => {
    const { headers } = await withoutFactor.send('/auth/console/users', {
      headers: { ...INSIDE, accept: 'text/html' },
    });
    expect(headers.location).toBe('/auth/second-factor?next=%2Fauth%2Fconsole%2Fusers');
    expect((await withFactor.send('/auth/account', { headers: INSIDE })).text).toContain('/auth/console');
    expect((await withFactor.send('/auth/account', { headers: OUTSIDE })).text).not.toContain(
      '/auth/console',
    );
  });

  test('is explained', async () => {
    for (const path of ['/auth/admin/users', '/c/audit-events']) {
      const query = new URLSearchParams({ url: `http://${HOST}${path}`, address: '198.51.100.7' });
      const { text } = await withFactor.send(`/auth/console/routes?${query}`, { headers: INSIDE });
      expect(text).toContain('Administration needs a client address in office.');
    }
  });

  test('does not apply to a SCIM token, which opens nothing else', async () => {
    const withToken = (path, headers) =>
      gateway.send(path, { headers: { ...headers, ...bearer(SECRET).headers } });
    expect((await withToken('/auth/scim/v2/Users', OUTSIDE)).status).toBe(200);
    expect((await withToken('/auth/admin/users', INSIDE)).status).toBe(401);
  });

  test('does not apply to the command line', async () => {
    const { run } = await commandsBeside(gateway);
    expect(await run('users', 'list')).toContain('admin');
  });

  test('holds an API key to the networks, and never counts it as a second factor', async () => {
    const withKey = (headers) =>
      gateway.send('/auth/admin/users', { headers: { ...headers, ...bearer(key).headers } });
    expect((await withKey(INSIDE)).error).toBe('SECOND_FACTOR_REQUIRED');
    gateway.reload({ ...gateway.settings, admin: { networks: ['office'] } });
    expect([(await withKey(INSIDE)).status, (await withKey(OUTSIDE)).status]).toEqual([200, 403]);
  });
});

describe('the checks of the edge’s settings', () => {
  const route = (keys) => `${UPSTREAMS}routes:\n  - { path: /, upstream: api, ${keys} }\n`;
  const PUBLIC = 'listen: 0.0.0.0:80\npublicUrl: http://localhost\n';

  test.each([
    [`${APP}networks: { office: [10.0.0.0/33] }`, 'networks.office[0]', 'CIDR range'],
    [`${APP}networks: { office: [] }`, 'networks.office', 'list at least one'],
    [`${APP}networks: { 10.0.0.1: [10.0.0.2] }`, 'networks.10.0.0.1', 'starts with a letter'],
    [`${route('networks: [ofice]')}networks: { office: [10.0.0.0/8] }`, 'routes[0].networks[0]', 'office'],
    [route('networks: [constructor]'), 'routes[0].networks[0]', 'no network named'],
    [route('networks: [10.0.0]'), 'routes[0].networks[0]', 'CIDR range'],
    [route('networks: []'), 'routes[0].networks', 'remove the key'],
    [route('rateLimit: { requests: 0, per: 1m }'), 'routes[0].rateLimit.requests', 'from 1'],
    [route('rateLimit: { requests: 5 }'), 'routes[0].rateLimit.per', 'missing'],
    [route('rateLimit: { requests: 5, per: 10ms }'), 'routes[0].rateLimit.per', '1s or more'],
    [route('rateLimit: { requests: 5, per: 1m, by: ip }'), 'routes[0].rateLimit.by', 'address'],
    ...['*', '*.', 'a.*.test', '*.*.test', '*a.test', '*.10.0.0.1'].map((host) => [
      route(`host: "${host}"`),
      'routes[0].host',
      'first label',
    ]),
    [`${APP}admin: { networks: [office] }`, 'admin.networks[0]', 'declare it'],
    [`${APP}admin: { hosts: [] }`, 'admin.hosts', 'remove the key'],
    [`${APP}admin: { hosts: ["*.example.com"] }`, 'admin.hosts[0]', 'wildcard'],
  ])('case %# is an error at its line', (yaml, key, words) => {
    const problems = configProblems(yaml);
    expectOneProblem(problems, key, words);
    expect(problems[0].line).toBe(key.startsWith('routes') ? 4 : 5);
  });

  test.each([
    [
      'admin networks that no loopback client is in',
      `${APP}admin: { networks: [10.0.0.0/8] }`,
      'locks everyone out',
    ],
    [
      'networks behind an untrusted proxy',
      `${APP}listen: 0.0.0.0:80\npublicUrl: https://a.test\nadmin: { networks: [10.0.0.0/8] }`,
      'trustedProxies',
    ],
    [
      'an admin host that gets no cookies',
      `${APP}publicUrl: https://a.b.test\ncookies: { domain: b.test }\nadmin: { hosts: [c.test] }`,
      'locked out',
    ],
    ['a range with host bits', PUBLIC + route('networks: [10.1.2.3/8]'), 'write 10.0.0.0/8'],
    [
      'a limit by user on a public route',
      route('access: public, rateLimit: { requests: 1, per: 1m, by: user }'),
      'by address',
    ],
    ['basicAuth with a second factor', route('basicAuth: true, secondFactor: true'), 'no API key passes'],
    [
      'a route that drops networks',
      `${PUBLIC + route('networks: [10.0.0.0/8]')}  - { path: /a, upstream: api }`,
      'inherit its networks',
    ],
    [
      'an exact host that drops a wildcard’s rules',
      `${route('host: "*.a.test", roles: [admin]')}  - { host: b.a.test, path: /, upstream: api }`,
      'inherit its roles',
    ],
    [
      'providers with a wildcard host',
      `${route('host: "*.a.test"')}providers: ${JSON.stringify({ corp: IDLE_PROVIDER })}`,
      'redirectOrigins',
    ],
  ])('warns of %s', (_, yaml, words) => {
    expect(load(yaml).warnings).toEqual([expect.stringContaining(words)]);
  });

  test.each(['127.0.0.2', '127.8.0.0/16', '::ffff:127.0.0.2', '0.0.0.0/0'])(
    'does not warn of a lock-out when a loopback client can come from %s',
    (range) => {
      expect(load(`${APP}admin: { networks: [10.0.0.0/8, '${range}'] }`).warnings).toEqual([]);
    },
  );
});
