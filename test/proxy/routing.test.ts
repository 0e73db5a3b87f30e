import { startGateway } from '../support/gateway.ts';
import { startUpstream } from '../support/http.ts';

describe('route precedence', () => {
  const routes = {
    root: { path: '/' },
    api: { path: '/api' },
    orders: { path: '/api/orders' },
    writes: { path: '/api/orders', methods: ['POST', 'DELETE'] },
    list: { path: '/api/orders', exact: true, methods: ['PUT'] },
    reads: { path: '/docs', methods: ['GET'] },
    health: { path: '/health', exact: true },
    ops: { path: '/', host: 'ops.example.test' },
    shop: { path: '/cart', host: 'shop.example.test' },
  };
  const names = Object.keys(routes);

  describe.each([
    ['as listed', names],
    ['reversed', names.toReversed()],
  ])('%s', (_title, order) => {
    let gateway;
    beforeAll(async () => {
      const upstreams = {};
      for (const name of order) {
        const { url } = await startUpstream((_request, response) =>
          response.setHeader('X-Route', name).end(),
        );
        upstreams[name] = { url };
      }
      gateway = await startGateway({
        upstreams,
        routes: order.map((name) => ({ ...routes[name], upstream: name, access: 'public' })),
      });
    });

    test.each([
      ['GET', 'localhost', '/apiary', 'root'],
      ['GET', 'localhost', '/api?x=/orders', 'api'],
      ['GET', 'localhost', '/api/orders/7', 'orders'],
      ['DELETE', 'localhost', '/api/orders/7', 'writes'],
      ['PUT', 'localhost', '/api/orders', 'list'],
      ['PUT', 'localhost', '/api/orders/7', 'orders'],
      ['HEAD', 'localhost', '/docs', 'reads'],
      ['POST', 'localhost', '/docs', 'root'],
      ['GET', 'localhost', '/health', 'health'],
      ['GET', 'localhost', '/health/x', 'root'],
      ['GET', 'OPS.example.test.:8443', '/api/orders', 'ops'],
      ['GET', 'shop.example.test', '/cart/1', 'shop'],
      ['GET', 'shop.example.test', '/api', 'api'],
      ['GET', 'localhost', '/cart', 'root'],
    ])('%s %s %s goes to %s', async (method, host, path, name) => {
      expect((await gateway.send(path, { method, headers: { host } })).headers['x-route']).toBe(name);
    });
  });
});

describe('route authorization', () => {
  let gateway;
  const userOfTenant = (tenant, fields = {}) => gateway.addUser({ tenant, ...fields });
  const PATHS = ['/read', '/both', '/staff', '/acme', '/acme-clerks'];

  async function openTo(user) {
    const browser = await gateway.signIn(user);
    const replies = await Promise.all(PATHS.map((path) => browser.send(path)));
    for (const { status, error } of replies) if (status !== 200) expect(error).toBe('FORBIDDEN');
    return PATHS.filter((_path, index) => replies[index].status === 200);
  }

  beforeAll(async () => {
    gateway = await startGateway({
      permissions: {
        'orders.read': {},
        'orders.manage': { implies: ['orders.read'] },
        'shop.run': { implies: ['orders.manage'] },
        'bills.read': {},
      },
      roles: {
        clerk: { permissions: ['orders.manage'] },
        owner: { permissions: ['shop.run'] },
        accountant: { permissions: ['bills.read'] },
      },
      routes: [
        { path: '/read', permissions: ['orders.read'] },
        { path: '/both', permissions: ['orders.read', 'bills.read'] },
        { path: '/staff', roles: ['clerk', 'accountant'] },
        { path: '/acme', tenants: ['acme', 'acme-labs'] },
        { path: '/acme-clerks', tenants: ['acme'], roles: ['clerk'] },
      ].map((route) => ({ ...route, upstream: 'app' })),
    });
  });

  test.each([
    [[], []],
    [['clerk'], ['/read', '/staff']],
    [['owner'], ['/read']],
    [['accountant'], ['/staff']],
    [
      ['owner', 'accountant'],
      ['/read', '/both', '/staff'],
    ],
    [['admin'], ['/read', '/both']],
  ])('the roles %j are admitted to %j', async (roles, paths) => {
    expect(await openTo(await gateway.addUser({ roles }))).toEqual(paths);
  });

  test.each([
    ['acme', ['/read', '/staff', '/acme', '/acme-clerks']],
    ['acme-labs', ['/read', '/staff', '/acme']],
    ['globex', ['/read', '/staff']],
  ])('a clerk of %s is admitted to %j', async (tenant, paths) => {
    expect(await openTo(await userOfTenant(tenant, { roles: ['clerk'] }))).toEqual(paths);
  });

  test('a request that matches no route gets 404, and an anonymous one gets 401', async () => {
    expect((await gateway.send('/other')).error).toBe('NOT_FOUND');
    expect((await gateway.send('/read')).status).toBe(401);
  });
});

describe('beside a stricter route', () => {
  let gateway;
  beforeAll(async () => {
    gateway = await startGateway({
      routes: [
        { path: '/', access: 'public' },
        { path: '/admin' },
        { path: '/orders', methods: ['DELETE'] },
      ].map((route) => ({ ...route, upstream: 'app' })),
    });
  });

  async function expectRefused(target, options) {
    const before = gateway.upstream.requests.length;
    expect((await gateway.send(target, options)).status).toBe(400);
    expect(gateway.upstream.requests).toHaveLength(before);
  }

  test.each([
    ['an escaped slash', '/projects/group%2Fname/files?ref=a%2fb&x=../y'],
    ['doubled slashes', '/files//a///b/'],
    ['an address in the path', '/fetch/https://example.test/a;v=1'],
    ['an escaped address', '/fetch/https%3A%2F%2Fexample.test%2Fa%2520b%3Fc%3D1%23d'],
    ['other scripts', '/wiki/%E6%97%A5%E6%9C%AC/Caf%c3%a9'],
    ['dots in names', '/v1.2/a..b/.../.config/admin.js'],
    ['a stray percent sign', '/sale/100%/%zz'],
    ['a longer name', '/administrator'],
    ['30 KB of escapes', `/files/${'%E6%97%A5%2F%20a'.repeat(1900)}`],
  ])('%s passes byte for byte', async (_title, target) => {
    expect((await gateway.send(target)).body.url).toBe(target);
  });

  test.each([
    '/ADMIN',
    '//admin',
    '/%61dmin',
    '/admin;x',
    '/x/../admin',
    '/x/..%2Fadmin',
    '/\\admin',
    '//x/admin',
  ])('%s is refused', (target) => expectRefused(target));

  test.each([
    { 'X-HTTP-Method-Override': 'DELETE' },
    { 'X-HTTP-Method': 'delete' },
    { 'X-Method-Override': ['PUT', 'DELETE'] },
    { X_HTTP_Method_Override: 'DELETE' },
    { 'X-Original-URL': '/admin?x' },
    { 'X-Original-URL': ['/x', 'admin'] },
    { 'X-Rewrite-URL': 'http://example.test/admin' },
    { 'X-Rewrite-URL': '/x/../admin' },
  ])('%j is refused', (headers) => expectRefused('/orders/7', { method: 'POST', headers }));

  test('a method override and a path override are checked together', () =>
    expectRefused('/x', {
      method: 'POST',
      headers: { 'X-HTTP-Method': 'DELETE', 'X-Original-URL': '/orders' },
    }));

  test('a method in the query is refused', () =>
    expectRefused('/orders/7?a&%5Fmethod=delete', { method: 'POST' }));

  test('overrides within the route pass unchanged', async () => {
    const headers = { 'x-http-method-override': 'PATCH', 'x-original-url': '/orders/a,admin' };
    const reply = await gateway.send('/orders/7?_method=PATCH', { method: 'POST', headers });
    expect(reply.body.headers).toMatchObject(headers);
  });
});
