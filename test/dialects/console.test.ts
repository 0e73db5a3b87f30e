import {
  expectEnvelopeOnBadInput,
  expectReply,
  JWT,
  NUMBER,
  startDialect,
  TEXT,
} from '../support/dialects.ts';
import { DAY, describeStores, MINUTE, PASSWORD, ROOT_KEY } from '../support/gateway.ts';

const REFUSED = { success: false, message: TEXT };
const succeeded = (data) => ({ success: true, data });
const start = (overrides, options) => startDialect('console', '/api/v1/auth', overrides, options);

describeStores('the console dialect', (store) => {
  let gateway, ana, anaProfile;
  const login = async (email = 'ana@example.com', password = PASSWORD) =>
    (await gateway.post('/login', { email, password })).body.data;
  const asRoot = async () => (await login('root@localhost', ROOT_KEY)).access_token;
  const stamp = (offset = 0) => `${new Date(gateway.clock.now() + offset).toISOString().slice(0, 19)}+00:00`;
  const session = (user, changes) =>
    succeeded({
      token: JWT,
      access_token: JWT,
      refresh_token: JWT,
      token_type: 'Bearer',
      expires_at: stamp(4 * MINUTE),
      access_expires_at: stamp(4 * MINUTE),
      refresh_expires_at: stamp(30 * DAY),
      idle_timeout_minutes: 15,
      access_ttl_minutes: 4,
      user,
      ...changes,
    });

  beforeAll(async () => {
    gateway = await start(store());
    ana = await gateway.addUser({
      email: 'ana@example.com',
      name: 'Ana García',
      roles: ['city_admin'],
      scope: { type: 'city', id: 3, label: 'Bogotá' },
    });
    anaProfile = {
      id: ana.number,
      name: 'Ana García',
      email: 'ana@example.com',
      role: 'city_admin',
      role_label: 'Administrador ciudad',
      role_description: TEXT,
      surface: 'admin_panel',
      home_route: '/app/admin/city',
      permissions: ['dashboard.read', 'orders.read', 'orders.manage'],
      modules: ['dashboard', 'orders', 'clients'],
      scope_type: 'city',
      scope_id: 3,
      scope_label: 'Bogotá',
      business_id: null,
      branch_id: null,
      token_version: 1,
      source: 'database',
    };
  });

  test('login and /me return the access profile, and the token is accepted on proxied routes', async () => {
    const reply = await gateway.post('/login', { email: ' ANA@example.com ', password: PASSWORD });
    expectReply(reply, 200, session(anaProfile));
    const token = reply.body.data.access_token;
    expectReply(await gateway.get('/me', token), 200, succeeded({ user: anaProfile }));
    expect((await gateway.proxied(token, '/api/v1/auth/me/more')).body.headers['x-user-id']).toBe(ana.id);
    expectReply(await gateway.get('/me'), 401, REFUSED);
    expect((await login('root@localhost', ROOT_KEY)).user).toMatchObject({
      id: 'env-admin',
      email: 'root@localhost',
      scope_type: 'global',
      scope_id: null,
      source: 'environment',
    });
  });

  test('refresh rotates, and the old token then ends the session', async () => {
    const first = await login();
    const second = await gateway.post('/refresh', first);
    expectReply(second, 200, session(anaProfile));
    expectReply(await gateway.post('/refresh', first), 401, REFUSED);
    expectReply(await gateway.post('/refresh', second.body.data), 401, REFUSED);
    expectReply(await gateway.proxied(second.body.data.access_token), 401, REFUSED);
  });

  test('an administrator’s session ends after 15 idle minutes', async () => {
    let tokens = await login();
    for (const [wait, status] of [
      [14, 200],
      [14, 200],
      [15, 401],
    ]) {
      gateway.clock.advance(wait * MINUTE);
      const reply = await gateway.post('/refresh', tokens);
      expect(reply.status).toBe(status);
      tokens = reply.body.data;
    }
  });

  test('logout succeeds with any token', async () => {
    const tokens = await login();
    for (const json of [{}, { refresh_token: 'nonsense' }, tokens]) {
      expectReply(await gateway.post('/logout', json), 200, succeeded({ closed: true, closed_at: stamp() }));
    }
    expectReply(await gateway.get('/me', tokens.access_token), 401, REFUSED);
  });

  test('a customer registers, signs in with any spelling of the phone, and may idle for days', async () => {
    const json = {
      name: 'Carlos Pérez',
      phone: '3101234567',
      email: 'Carlos@Example.com',
      password: 'k9#v2x',
    };
    const reply = await gateway.post('/customer/register', json);
    const { scope_id: number } = reply.body.data.user;
    const carlos = {
      ...anaProfile,
      id: String(number),
      name: 'Carlos Pérez',
      phone: '3101234567',
      email: 'Carlos@Example.com',
      role: 'customer',
      role_label: 'Cliente',
      surface: TEXT,
      home_route: '/app/cliente',
      permissions: ['orders.read', 'clients.read'],
      modules: ['client_app'],
      scope_type: 'self',
      scope_id: NUMBER,
      scope_label: 'Carlos Pérez',
      source: 'customer',
    };
    const expected = session(carlos, { idle_timeout_minutes: 30 * 24 * 60 });
    expectReply(reply, 201, expected);
    for (const phone of ['+57 310 123 4567', '573101234567', 'tel. 310/1234567']) {
      expectReply(await gateway.post('/customer/login', { phone, password: json.password }), 200, expected);
    }
    expectReply(await gateway.post('/customer/register', { ...json, phone: '+57 3101234567' }), 409, REFUSED);
    expectReply(
      await gateway.post('/customer/register', { ...json, phone: '3107654321', password: 'k9#v2' }),
      400,
      REFUSED,
    );
    expect((await gateway.post('/customer/register', { ...json, phone: '3107654321' })).status).toBe(201);
    expectReply(await gateway.post('/login', json), 401, REFUSED);
    gateway.clock.advance(20 * DAY);
    expect((await gateway.post('/refresh', reply.body.data)).body.data.user).toEqual(carlos);
  });

  test('each login route admits only its own kind of user', async () => {
    await gateway.addUser({ email: 'shopper@example.com', roles: ['customer'] });
    await gateway.addUser({ phone: '3001112233', roles: ['city_admin'] });
    expectReply(
      await gateway.post('/login', { email: 'shopper@example.com', password: PASSWORD }),
      403,
      REFUSED,
    );
    expectReply(
      await gateway.post('/customer/login', { phone: '3001112233', password: PASSWORD }),
      403,
      REFUSED,
    );
  });

  test('the token version goes up with a revocation, and older tokens are refused', async () => {
    const { id, email } = await gateway.addUser({ email: 'versioned@example.com', roles: ['super_admin'] });
    const before = await login(email);
    expect(before.user.permissions).toContain('catalog.create');
    await (await gateway.signIn()).send(`/auth/admin/users/${id}/sessions`, { method: 'DELETE' });
    expectReply(await gateway.get('/me', before.access_token), 401, REFUSED);
    expect((await login(email)).user.token_version).toBe(before.user.token_version + 1);
  });

  test('the catalogue has the roles and scope types', async () => {
    const { role_label: label, surface, home_route, modules, permissions } = anaProfile;
    expectReply(
      await gateway.get('/access-catalog', await asRoot()),
      200,
      succeeded({
        roles: expect.arrayContaining([
          {
            key: 'city_admin',
            label,
            description: TEXT,
            surface,
            console_access: true,
            default_scope_type: 'city',
            home_route,
            modules,
            permissions,
          },
        ]),
        scope_types: expect.arrayContaining([
          { key: 'global', label: 'Global' },
          { key: 'business', label: 'Negocio / marca' },
        ]),
      }),
    );
    const { access_token } = await login();
    for (const path of ['/access-catalog', '/audit-events', '/audit-events/export'])
      expectReply(await gateway.get(path, access_token), 403, REFUSED);
  });

  test('UI actions are logged and truncated, with the path taken from Referer', async () => {
    const headers = {
      authorization: `Bearer ${(await login()).access_token}`,
      referer: 'https://app.test/reports',
    };
    expectReply(
      await gateway.send('/api/v1/auth/actions/log', { json: { label: 'x'.repeat(200) }, headers }),
      200,
      succeeded({ logged: true }),
    );
    const { items } = (await gateway.get('/audit-events?event_type=ui_action', await asRoot())).body.data;
    expect(items[0].payload).toMatchObject({
      action: 'click',
      label: 'x'.repeat(120),
      path: 'https://app.test/reports',
    });
  });

  test('the audit log is searched and exported under the dialect’s names', async () => {
    const user = await gateway.addUser({ email: 'audited@example.com', name: '=Zoë', roles: ['city_admin'] });
    await (
      await gateway.signIn()
    ).send(`/auth/admin/users/${user.id}`, { method: 'PATCH', json: { disabled: true } });
    const token = await asRoot();
    const [now, today] = [stamp().slice(0, 19), stamp().slice(0, 10)];
    const query = `event_type=admin_deactivated&target_id=${user.number}&start_date=${today}&end_date=${today}`;
    expectReply(
      await gateway.get(`/audit-events?${query}`, token),
      200,
      succeeded({
        items: [
          {
            id_evento: NUMBER,
            tipo_evento: 'admin_deactivated',
            descripcion: TEXT,
            actor: {
              id_admin: 'env-admin',
              tipo: 'environment',
              nombre: 'Administrator',
              email: 'root@localhost',
            },
            objetivo: { id_admin: user.number, nombre: '=Zoë', email: 'audited@example.com' },
            payload: expect.any(Object),
            fecha_evento: now,
          },
        ],
        pagination: { page: 1, page_size: 25, total: 1 },
        filters: {
          search: '',
          event_type: 'admin_deactivated',
          actor_id: null,
          target_id: user.number,
          start_date: today,
          end_date: today,
        },
        summary: {
          total_events: 1,
          logins: 0,
          exports: 0,
          revocations: 0,
          changes: 1,
          last_event_at: now,
          event_types: [{ event_type: 'admin_deactivated', count: 1 }],
        },
      }),
    );
    const found = (
      await gateway.get('/audit-events?search=admin_created+audited&actor_id=env-admin&page_size=500', token)
    ).body.data;
    expect(found.pagination).toEqual({ page: 1, page_size: 100, total: 1 });
    expectReply(await gateway.get('/audit-events?start_date=15/11/2024', token), 400, REFUSED);

    const csv = await gateway.get(`/audit-events/export?${query}`, token);
    expect(csv.headers).toMatchObject({
      'content-type': 'text/csv; charset=utf-8',
      'content-disposition': `attachment; filename="rapi-turbo-auditoria-global-${today}.csv"`,
    });
    expect(csv.text.split('\r\n')).toEqual([
      '\ufefffecha,evento,descripcion,actor,actor_email,objetivo,objetivo_email,detalle',
      expect.stringMatching(
        `^${now},admin_deactivated,.*,Administrator,root@localhost,'=Zoë,audited@example.com,`,
      ),
      '',
    ]);
    expect((await gateway.get('/audit-events', token)).body.data.summary.exports).toBe(1);
  });

  test('malformed and throttled requests get the dialect’s error format', () =>
    expectEnvelopeOnBadInput(
      gateway,
      '/api/v1/auth/login',
      { email: 'nobody@example.com', password: 'x' },
      REFUSED,
    ));
});

test('the console dialect’s variables set its lifetimes', async () => {
  const env = {
    JWT_ACCESS_TOKEN_EXPIRES_MINUTES: '7',
    JWT_REFRESH_TOKEN_EXPIRES_DAYS: '2',
    ADMIN_SESSION_IDLE_TIMEOUT_MINUTES: '45',
  };
  const gateway = await start({}, { env });
  const { data } = (await gateway.post('/login', { email: 'root@localhost', password: ROOT_KEY })).body;
  expect([
    data.access_ttl_minutes,
    data.idle_timeout_minutes,
    Date.parse(data.refresh_expires_at) - gateway.clock.now(),
  ]).toEqual([7, 45, 2 * DAY]);
  await expect(start({}, { env: { JWT_REFRESH_TOKEN_EXPIRES_DAYS: 'many' } })).rejects.toThrow(
    /JWT_REFRESH_TOKEN_EXPIRES_DAYS[^]*number of days/,
  );
});
