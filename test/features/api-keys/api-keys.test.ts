import { expectAsDescribed } from '../../support/routes.ts';
import { bearer, HOUR, MINUTE, SECOND, startGateway } from '../../support/gateway.ts';
import { startUpstream } from '../../support/http.ts';
import { describeDatabases } from '../../support/postgres.ts';
import { waitFor } from '../../support/programs.ts';
import { acceptWebSockets, connectWebSocket } from '../../support/web-sockets.ts';

describeDatabases('API keys', (database) => {
  let gateway;
  const use = ({ key }, path = '/', options) => gateway.send(path, { ...bearer(key), ...options });
  const patch = async ({ id }, json) =>
    (await gateway.signIn()).send(`/auth/admin/users/${id}`, { method: 'PATCH', json });

  async function createKey(fields, json) {
    const user = await gateway.addUser(fields);
    const browser = await gateway.signIn(user);
    const reply = await browser.post('/auth/api-keys', { name: 'Script', ...json });
    return { user, browser, reply, ...reply.body };
  }

  beforeAll(async () => {
    const upstream = await startUpstream();
    acceptWebSockets(upstream);
    gateway = await startGateway({
      ...(await database()),
      permissions: { 'orders.read': {}, 'orders.manage': { implies: ['orders.read'] } },
      roles: {
        viewer: { permissions: ['orders.read'] },
        clerk: { permissions: ['orders.manage'] },
        staff: {},
      },
      upstreams: { app: { url: upstream.url, identityHeaders: { 'X-User-Permissions': 'permissions' } } },
      routes: [
        { path: '/', upstream: 'app' },
        { path: '/read', upstream: 'app', permissions: ['orders.read'] },
        { path: '/manage', upstream: 'app', permissions: ['orders.manage'] },
        { path: '/staff', upstream: 'app', roles: ['staff', 'admin'] },
        { path: '/vault', upstream: 'app', secondFactor: true },
        { path: '/open', upstream: 'app', access: 'public' },
      ],
    });
  });

  test('are shown once, act as their owner, and never reach an upstream', async () => {
    const made = await createKey({ roles: ['clerk'] });
    expectAsDescribed('POST /api-keys', made.reply);
    expect(made.key).toMatch(/^ghk_[\da-f]{64}$/);
    const { headers } = (await use(made)).body;
    expect(headers).toMatchObject({
      'x-user-id': made.user.id,
      'x-user-roles': 'clerk',
      'x-user-assertion': expect.any(String),
    });
    for (const path of ['/', '/open']) expect((await use(made, path)).text).not.toContain(made.key);
    expect((await use(made, '/auth/me')).body).toEqual({ user: made.user, session: null });

    const list = () => made.browser.send('/auth/api-keys');
    await waitFor(async () => (await list()).body.items[0].lastUsedAt, 'the use to be recorded');
    const listed = await list();
    expectAsDescribed('GET /api-keys', listed);
    expect(listed.body.items).toMatchObject([
      { id: made.id, lastUsedAt: new Date(gateway.clock.now()).toISOString() },
    ]);
    const audit = await (await gateway.signIn()).send('/auth/admin/audit');
    expect(listed.text + audit.text + JSON.stringify(gateway.logs)).not.toContain(made.key);
  });

  test.each([[['clerk', 'staff']], [['admin']]])(
    'of a user with %j can be limited to some permissions, which also removes the roles',
    async (roles) => {
      const made = await createKey({ roles }, { permissions: ['orders.read'] });
      expect((await use(made, '/read')).body.headers).toMatchObject({
        'x-user-permissions': 'orders.read',
        'x-user-roles': '',
      });
      for (const path of ['/manage', '/staff', '/vault', '/auth/admin/users'])
        expect((await use(made, path)).status).toBe(403);
    },
  );

  test('never have more permissions than their owner, at creation or later', async () => {
    expect((await createKey({ roles: ['viewer'] }, { permissions: ['orders.manage'] })).reply.error).toBe(
      'FORBIDDEN',
    );
    expect((await createKey({ roles: ['admin'] }, { permissions: ['orders.raed'] })).reply.error).toBe(
      'INVALID_INPUT',
    );
    const made = await createKey({ roles: ['clerk'] }, { permissions: ['orders.manage'] });
    expect((await use(made, '/manage')).status).toBe(200);
    await patch(made.user, { roles: ['viewer'] });
    expect([(await use(made, '/manage')).status, (await use(made, '/read')).status]).toEqual([403, 200]);
  });

  test.each([
    ['revocation', ({ browser, id }) => browser.send(`/auth/api-keys/${id}`, { method: 'DELETE' })],
    [
      'disabling, even if undone',
      ({ user }) => patch(user, { disabled: true }).then(() => patch(user, { disabled: false })),
    ],
    [
      'deleting',
      async ({ user }) => (await gateway.signIn()).send(`/auth/admin/users/${user.id}`, { method: 'DELETE' }),
    ],
    ['expiry', () => gateway.clock.advance(HOUR)],
  ])('stop working at once after %s, and their WebSockets close', async (_, invalidate) => {
    const made = await createKey({}, { expiresIn: '1h' });
    const { closed } = await connectWebSocket(gateway, '/', bearer(made.key));
    expect((await use(made)).status).toBe(200);
    await invalidate(made);
    expect((await use(made)).error).toBe('UNAUTHENTICATED');
    await closed;
  });

  test('stop working within five seconds on a node that was not notified', async () => {
    const made = await createKey();
    const other = await startGateway(gateway.settings, { clock: gateway.clock });
    expect((await other.send('/', bearer(made.key))).status).toBe(200);
    await made.browser.send(`/auth/api-keys/${made.id}`, { method: 'DELETE' });
    gateway.clock.advance(5 * SECOND);
    expect((await other.send('/', bearer(made.key))).status).toBe(401);
  });

  test('survive a logout, cannot manage the account, and are not accepted as session tokens', async () => {
    const made = await createKey();
    await made.browser.post('/auth/logout', { everywhere: true });
    expect((await use(made)).status).toBe(200);
    expect((await use(made, '/auth/api-keys', { json: { name: 'Child' } })).error).toBe('FORBIDDEN');
    for (const path of ['/auth/totp', '/auth/passkeys/options'])
      expect((await use(made, path, { json: {} })).error).toBe('FORBIDDEN');
    expect((await gateway.send('/', { headers: { cookie: `accessToken=${made.key}` } })).status).toBe(401);
    expect((await gateway.send('/auth/refresh', { json: { refreshToken: made.key } })).status).toBe(401);
  });

  test('can be revoked only by their owner, after a recent sign-in', async () => {
    const [made, other] = [await createKey(), await createKey()];
    const revoke = (browser) => browser.send(`/auth/api-keys/${made.id}`, { method: 'DELETE' });
    expect((await revoke(other.browser)).status).toBe(404);
    gateway.clock.advance(11 * MINUTE);
    expect((await revoke(made.browser)).error).toBe('RECENT_SIGN_IN_REQUIRED');
    expect((await made.browser.post('/auth/api-keys', { name: 'Late' })).error).toBe(
      'RECENT_SIGN_IN_REQUIRED',
    );
  });

  test.each(['900', '0s', 'soon', -1])('cannot be created with expiresIn %j', async (expiresIn) => {
    expect((await createKey({}, { expiresIn })).reply.body.errors[0].field).toBe('expiresIn');
  });

  test('are throttled when invalid, while a valid one still works', async () => {
    const strict = await startGateway({ ...(await database()), throttle: { attempts: 1 } });
    const { key } = (await (await strict.signIn()).post('/auth/api-keys', { name: 'Good' })).body;
    const statuses = [];
    for (let tries = 0; tries < 11; tries++)
      statuses.push((await strict.send('/', bearer(`ghk_${tries}`))).status);
    expect(statuses).toEqual([...Array(10).fill(401), 429]);
    expect((await strict.send('/', bearer(key))).status).toBe(200);
  });
});

test('a new root key ends root’s API keys', async () => {
  const before = await startGateway();
  const { key } = (await (await before.signIn()).post('/auth/api-keys', { name: 'Left behind' })).body;
  await before.close();
  const after = await startGateway(before.settings, { env: { GATEHOUSE_ROOT_KEY: 'a-different-root-key' } });
  expect((await after.send('/', bearer(key))).status).toBe(401);
});
