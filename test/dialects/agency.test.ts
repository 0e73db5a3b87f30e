import {
  exampleSettings,
  expectEnvelopeOnBadInput,
  expectReply,
  JWT,
  startDialect,
  TEXT,
} from '../support/dialects.ts';
import { describeStores, PASSWORD } from '../support/gateway.ts';
import { wrongCode, takeMail } from '../support/mail.ts';

const DEVICE = {
  device_id: 'device-id',
  device_model: 'device-model',
  device_name: 'device-name',
  push_token: 'push-token',
};
const REFUSED = { detail: TEXT };
const signedIn = (user) => ({ access_token: JWT, refresh_token: JWT, token_type: 'bearer', user });

describeStores('the agency dialect', (store) => {
  let gateway, tenant;
  let count = 0;
  const register = (fields) =>
    gateway.post('/register', {
      first_name: 'Jane',
      last_name: 'Doe',
      email: `jane-${++count}@example.com`,
      password: PASSWORD,
      agency_token: tenant.joinToken,
      role: 'Customer',
      ...DEVICE,
      ...fields,
    });
  const jane = (fields) => ({
    id: TEXT,
    first_name: 'Jane',
    last_name: 'Doe',
    email: TEXT,
    role: 'Customer',
    agency_token: tenant.joinToken,
    status: 'Active',
    account_verified: false,
    manager_role: null,
    ...fields,
  });

  beforeAll(async () => {
    const strict = {
      dialects: { agency: {} },
      signIn: { ...exampleSettings('agency').signIn, verifyNewDevices: ['Customer'] },
    };
    gateway = await startDialect('agency', '/api/v1/auth', { ...store(), ...strict });
    tenant = (
      await (
        await gateway.signIn()
      ).post('/auth/admin/tenants', { name: 'Agency', joinToken: 'AGENCY_TOKEN' })
    ).body.tenant;
  });

  test('registration joins the agency and trusts its device; refresh rotates; logout ends it', async () => {
    const reply = await register();
    expectReply(reply, 201, signedIn(jane()));
    expect((await gateway.proxied(reply.body.access_token)).body.headers['x-user-tenant']).toBe(tenant.id);
    const again = await gateway.post('/customer/login', {
      email: reply.body.user.email,
      password: PASSWORD,
      ...DEVICE,
    });
    expectReply(again, 200, signedIn(reply.body.user));
    const refreshed = await gateway.post('/refresh', again.body);
    expectReply(refreshed, 200, signedIn(reply.body.user));
    expect(refreshed.body.refresh_token).not.toBe(again.body.refresh_token);
    expectReply(await gateway.post('/logout', refreshed.body), 200, { message: TEXT });
    expectReply(await gateway.post('/refresh', refreshed.body), 401, REFUSED);
    expectReply(await gateway.proxied(refreshed.body.access_token), 401, REFUSED);
  });

  test.each([
    [{ role: 'Admin' }, 403, TEXT],
    [{ role: 'admin' }, 403, TEXT],
    [{ agency_token: 'another' }, 400, expect.stringContaining('agency_token')],
    [{ first_name: undefined }, 400, 'first_name: Is required.'],
    [{ email: 'jane-1@example.com' }, 409, TEXT],
  ])('registration with %j is refused', async (fields, status, detail) =>
    expectReply(await register(fields), status, { detail }),
  );

  test.each(['Agency', 'Admin', 'Manager'])(
    '%s signs in at the route for that role and at the common one',
    async (role) => {
      const email = `${role}@example.com`.toLowerCase();
      await gateway.addUser({
        email,
        name: 'Jane Doe',
        roles: [role],
        tenant: tenant.id,
        attributes: { manager_role: 'ADMIN_MANAGER', account_verified: true },
      });
      for (const route of ['', '/agency', '/admin', '/manager', '/customer']) {
        const reply = await gateway.post(`${route}/login`, { email, password: PASSWORD });
        if (route !== '' && route !== `/${role.toLowerCase()}`) expectReply(reply, 403, REFUSED);
        else
          expectReply(
            reply,
            200,
            signedIn(jane({ role, manager_role: 'ADMIN_MANAGER', account_verified: true })),
          );
      }
    },
  );

  test('a customer’s new device needs the mailed code, which is good for that device and sign-in alone', async () => {
    const { user } = (await register()).body;
    const { email } = user;
    const verify = (otp, device_id = 'new') =>
      gateway.post('/customer/verify-device', { ...DEVICE, email, otp, device_id });
    for (const [route, device] of [
      ['/login', {}],
      ['/customer/login', { device_id: 'new' }],
    ]) {
      expectReply(await gateway.post(route, { email, password: PASSWORD, ...device }), 200, {
        device_verification_required: true,
      });
      user.code = (await takeMail(gateway)).code;
    }
    const { code, ...shown } = { ...user, account_verified: true };
    expectReply(await verify(code, 'another'), 400, REFUSED);
    expectReply(await verify(wrongCode(code)), 400, REFUSED);
    expectReply(await verify(code), 200, signedIn(shown));
    expectReply(await verify(code), 400, REFUSED);
    expectReply(
      await gateway.post('/customer/login', { email, password: PASSWORD, device_id: 'new' }),
      200,
      signedIn(shown),
    );

    await gateway.send('/auth/login', { json: { email, password: PASSWORD, device: { id: 'browser' } } });
    expectReply(await verify((await takeMail(gateway)).code, 'browser'), 400, REFUSED);
  });

  test('the list has the agency’s own users, by page and by search', async () => {
    const { joinToken } = (
      await (await gateway.signIn()).post('/auth/admin/tenants', { id: 'second', name: 'Second' })
    ).body.tenant;
    const { email } = await gateway.addUser({
      email: 'owner@example.com',
      roles: ['Agency'],
      tenant: 'second',
      attributes: { code: 'K-77' },
    });
    const customers = [];
    for (const last_name of ['Núñez', 'Doe'])
      customers.push((await register({ agency_token: joinToken, last_name })).body);
    const token = (await gateway.post('/agency/login', { email, password: PASSWORD })).body.access_token;
    const list = (query) => gateway.get(`/agency/users?${query}`, token);
    expectReply(await list('page=2&page_size=2'), 200, {
      items: [customers[1].user],
      total: 3,
      page: 2,
      page_size: 2,
      total_pages: 2,
    });
    expectReply(await list('search=nunez'), 200, {
      items: [customers[0].user],
      total: 1,
      page: 1,
      page_size: 10,
      total_pages: 1,
    });
    expect((await list('search=k-77')).body.items).toMatchObject([{ email }]);
    expectReply(await gateway.get('/agency/users', customers[0].access_token), 403, REFUSED);
  });

  test('recovery takes three steps', async () => {
    const { user, access_token } = (await register()).body;
    const { email } = user;
    expectReply(
      await gateway.post('/forgot-password', { email }),
      200,
      (await gateway.post('/forgot-password', { email: 'nobody@example.com' })).body,
    );
    const otp = (await takeMail(gateway)).code;
    expectReply(await gateway.post('/verify-otp', { email, otp: wrongCode(otp) }), 400, REFUSED);
    expectReply(await gateway.post('/verify-otp', { email, otp }), 200, { message: TEXT });
    expectReply(await gateway.post('/reset-password', { email, otp, new_password: 'short' }), 400, {
      detail: expect.stringContaining('new_password'),
    });
    expectReply(
      await gateway.post('/reset-password', { email, otp, new_password: 'newSecurePassword123' }),
      200,
      { message: TEXT },
    );
    expect((await gateway.proxied(access_token)).status).toBe(401);
    expectReply(
      await gateway.post('/customer/login', { email, password: 'newSecurePassword123', ...DEVICE }),
      200,
      signedIn({ ...user, account_verified: true }),
    );
  });

  test('malformed and throttled requests get the dialect’s error format', () =>
    expectEnvelopeOnBadInput(
      gateway,
      '/api/v1/auth/login',
      { email: 'nobody@example.com', password: 'x' },
      REFUSED,
    ));
});

describe('the agency example', () => {
  let gateway, root;
  const login = (route, fields) =>
    gateway.post(route, { email: 'jane@example.com', password: PASSWORD, ...fields });

  beforeAll(async () => {
    const { roles } = exampleSettings('agency');
    const Owner = { permissions: ['users.read', 'tenants.manage'] };
    gateway = await startDialect('agency', '/api/v1/auth', { roles: { ...roles, Owner } });
    root = await gateway.signIn();
    await root.post('/auth/admin/tenants', { id: 'north', name: 'North', joinToken: 'AGENCY_TOKEN' });
    await login('/register', {
      first_name: 'Jane',
      last_name: 'Doe',
      agency_token: 'AGENCY_TOKEN',
      ...DEVICE,
    });
  });

  test('gives a customer tokens at /login, and checks a new device at /customer/login', async () => {
    expectReply(await login('/login'), 200, signedIn(expect.objectContaining({ account_verified: false })));
    const device = { ...DEVICE, device_id: 'new' };
    expectReply(await login('/customer/login', device), 200, { device_verification_required: true });
    const verified = signedIn(expect.objectContaining({ account_verified: true }));
    expectReply(
      await login('/customer/verify-device', { ...device, otp: (await takeMail(gateway)).code }),
      200,
      verified,
    );
    expectReply(await login('/login'), 200, verified);
  });

  test.each([
    ['a member of the tenant', { roles: ['Agency'], tenant: 'north' }, 'AGENCY_TOKEN'],
    ['a user with tenants.manage', { roles: ['Owner'] }, 'AGENCY_TOKEN'],
    ['a user with only users.read and no tenant', { roles: ['Agency'] }, null],
  ])('shows %s the join token, or null', async (_, fields, token) => {
    const { accessToken } = await gateway.tokens(await gateway.addUser(fields));
    const { items } = (await gateway.get('/agency/users?search=jane', accessToken)).body;
    expect(items).toMatchObject([{ email: 'jane@example.com', agency_token: token }]);
  });
});

test('with no deviceCheck setting, a customer’s new device is checked at /login too', async () => {
  const gateway = await startDialect('agency', '/api/v1/auth', { dialects: { agency: {} } });
  const { email } = await gateway.addUser({ email: 'jane@example.com', roles: ['Customer'] });
  expectReply(await gateway.post('/login', { email, password: PASSWORD }), 200, {
    device_verification_required: true,
  });
});
