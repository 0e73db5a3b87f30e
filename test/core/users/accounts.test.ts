import { bearer, PASSWORD, startGateway } from '../../support/gateway.ts';
import { describeDatabases } from '../../support/postgres.ts';

describeDatabases('accounts', (database) => {
  let gateway, root;
  const login = (json) => gateway.send('/auth/login', { json });
  const patch = ({ id }, json) => root.send(`/auth/admin/users/${id}`, { method: 'PATCH', json });
  const eventsOf = async ({ id }) =>
    (await root.send(`/auth/admin/audit?targetId=${id}`)).body.items.map(({ type }) => type).reverse();

  beforeAll(async () => {
    gateway = await startGateway({
      ...(await database()),
      signIn: { pin: true, phoneRegion: 'DE', registration: { roles: ['guest', 'clerk'] } },
      scopeTypes: { city: 'City' },
      permissions: { 'orders.read': {}, 'orders.manage': { implies: ['orders.read'] } },
      roles: {
        guest: {},
        clerk: { label: 'Clerk', permissions: ['orders.manage'], defaultScope: 'city' },
        boss: {},
      },
    });
    root = await gateway.signIn();
  });

  describe('sign-in methods', () => {
    beforeAll(() =>
      gateway.addUser({ username: 'Ada', email: 'Ada@Example.com', phone: '030 1234567', pin: '0042' }),
    );

    test.each([
      { username: ' ADA ' },
      { email: '  aDA@example.COM ' },
      { phone: '+49 30 1234567' },
      { phone: '(030) 123-45-67' },
      { phone: '0049301234567' },
      { phone: '49301234567' },
      { phone: '+49 (0)30 1234567' },
    ])('%j signs in with the password or the PIN', async (identifier) => {
      expect((await login({ ...identifier, password: PASSWORD })).body.user.phone).toBe('+49301234567');
      expect((await login({ ...identifier, pin: '0042' })).body.session.method).toBe('pin');
    });

    test('a PIN is not accepted as a password, nor a password as a PIN', async () => {
      expect((await login({ username: 'ada', password: '0042' })).error).toBe('INVALID_CREDENTIALS');
      expect((await login({ username: 'ada', pin: PASSWORD })).error).toBe('INVALID_CREDENTIALS');
    });

    test('PINs and registration are off by default', async () => {
      const plain = await startGateway(await database());
      await plain.addUser({ username: 'ada', pin: '0042' });
      expect((await plain.send('/auth/login', { json: { username: 'ada', pin: '0042' } })).status).toBe(400);
      expect((await plain.send('/auth/register', { json: {} })).status).toBe(404);
    });
  });

  describe('registration', () => {
    const register = (json) => gateway.send('/auth/register', { json: { password: PASSWORD, ...json } });

    test('signs the user in, with the first role open to registration and the tenant of the join token', async () => {
      const { tenant } = (await root.post('/auth/admin/tenants', { name: 'Harbour' })).body;
      const reply = await register({ email: 'new@example.com', joinToken: tenant.joinToken, tokens: 'body' });
      expect(reply).toMatchObject({ status: 201, body: { user: { roles: ['guest'], tenant: tenant.id } } });
      expect((await gateway.send('/', bearer(reply.body.accessToken))).body.headers['x-user-tenant']).toBe(
        tenant.id,
      );
      expect(await eventsOf(reply.body.user)).toEqual(['user_created', 'login_success']);

      await root.send(`/auth/admin/tenants/${tenant.id}`, {
        method: 'PATCH',
        json: { rotateJoinToken: true },
      });
      expect(
        (await register({ email: 'late@example.com', joinToken: tenant.joinToken })).body.errors[0].field,
      ).toBe('joinToken');
    });

    test.each([
      [{ role: 'admin' }, 403],
      [{ role: 'boss' }, 403],
      [{ roles: ['clerk'] }, 400],
      [{ tenant: 'north' }, 400],
      [{ attributes: { a: 1 } }, 400],
      [{ pin: '1234' }, 400],
      [{ password: 'Password123' }, 400],
      [{ username: 'ROOT' }, 409],
    ])('with %j is refused, and leaves no account', async (fields, status) => {
      expect((await register({ email: 'refused@example.com', ...fields })).status).toBe(status);
      expect((await root.send('/auth/admin/users?search=refused')).body.total).toBe(0);
    });

    test('succeeds for exactly one of many concurrent requests with the same name', async () => {
      const replies = await Promise.all(
        Array.from({ length: 6 }, () => register({ username: 'twin', role: 'clerk' })),
      );
      expect(replies.map(({ status }) => status).sort()).toEqual([201, 409, 409, 409, 409, 409]);
    });
  });

  describe('a password change', () => {
    test('keeps this session, and ends the others and the old password', async () => {
      const user = await gateway.addUser();
      const [here, there] = [await gateway.signIn(user), await gateway.signIn(user)];
      await there.send('/');
      expect(
        (await here.post('/auth/password', { currentPassword: PASSWORD, newPassword: 'новый пароль 🌱' }))
          .status,
      ).toBe(200);
      expect([(await here.send('/')).status, (await there.send('/')).error]).toEqual([200, 'SESSION_ENDED']);
      expect((await login({ username: user.username, password: PASSWORD })).status).toBe(401);
      await gateway.signIn({ ...user, password: 'новый пароль 🌱' });

      await root.send(`/auth/admin/users/${user.id}/sessions`, { method: 'DELETE' });
      expect((await here.send('/')).error).toBe('SESSION_ENDED');
    });

    test.each([
      ['currentPassword', { currentPassword: 'not the one', newPassword: 'a fine new phrase' }],
      ['newPassword', { currentPassword: PASSWORD, newPassword: 'qwertyuiop' }],
    ])('names a wrong %s, and changes nothing', async (field, json) => {
      const user = await gateway.addUser();
      const reply = await (await gateway.signIn(user)).post('/auth/password', json);
      expect(reply).toMatchObject({ status: 400, body: { errors: [{ field }] } });
      await gateway.signIn(user);
    });

    test('is forbidden for root', async () => {
      expect(
        (await root.post('/auth/password', { currentPassword: 'x', newPassword: PASSWORD })).status,
      ).toBe(403);
    });
  });

  describe('an administrator', () => {
    test('changes only the fields named, and a live session shows it at once', async () => {
      const user = await gateway.addUser({
        name: 'Before',
        email: 'before@example.com',
        attributes: { desk: 4 },
      });
      const browser = await gateway.signIn(user);
      await browser.send('/');
      expect((await patch(user, { roles: ['clerk'], email: null })).body.user).toEqual({
        ...user,
        email: null,
        roles: ['clerk'],
        permissions: ['orders.manage', 'orders.read'],
        scope: { type: 'city', id: null, label: null },
      });
      expect((await browser.send('/')).body.headers['x-user-roles']).toBe('clerk');
    });

    test.each([
      [{ username: null }, 400],
      [{ roles: ['nobody'] }, 400],
      [{ scope: { type: 'planet' } }, 400],
      [{ name: 'x'.repeat(4096) }, 400],
      [{ id: 'other' }, 400],
      [{ username: 'root' }, 409],
    ])('cannot make the invalid change %#', async (json, status) => {
      const user = await gateway.addUser();
      expect((await patch(user, json)).status).toBe(status);
      expect((await root.send(`/auth/admin/users/${user.id}`)).body.user).toEqual(user);
    });

    test('ends a user’s sessions by disabling them, and enabling them restores none', async () => {
      const user = await gateway.addUser();
      const browser = await gateway.signIn(user);
      await browser.send('/');
      await patch(user, { disabled: true });
      expect((await browser.send('/')).error).toBe('SESSION_ENDED');
      expect((await login({ username: user.username, password: 'a wrong one' })).error).toBe(
        'INVALID_CREDENTIALS',
      );
      expect((await login({ username: user.username, password: PASSWORD })).error).toBe('ACCOUNT_DISABLED');
      await patch(user, { disabled: false });
      expect((await browser.send('/')).error).toBe('SESSION_ENDED');
      await gateway.signIn(user);
      expect(await eventsOf(user)).toEqual(
        expect.arrayContaining(['user_disabled', 'login_failed', 'user_enabled']),
      );
    });

    test('ends sessions by setting a password or deleting the user, whose number is never reused', async () => {
      const user = await gateway.addUser();
      const first = await gateway.signIn(user);
      await patch(user, { password: 'set from above' });
      expect((await first.send('/')).error).toBe('SESSION_ENDED');
      const second = await gateway.signIn({ ...user, password: 'set from above' });
      await second.send('/');
      await root.send(`/auth/admin/users/${user.id}`, { method: 'DELETE' });
      expect((await second.send('/')).error).toBe('SESSION_ENDED');
      expect((await gateway.addUser({ username: user.username })).number).toBe(user.number + 1);
    });

    test('cannot delete a tenant that has users', async () => {
      await gateway.addUser({ tenant: 'lived-in' });
      expect((await root.send('/auth/admin/tenants/lived-in', { method: 'DELETE' })).error).toBe('CONFLICT');
      expect((await root.post('/auth/admin/tenants', { id: 'lived-in', name: 'Again' })).error).toBe(
        'CONFLICT',
      );
    });

    test('can page and search users, ignoring case and accents, and with % as a literal character', async () => {
      const fresh = await startGateway(await database());
      for (const name of ['Ana García', 'Bo 100%', 'Cy Garcia', 'Di', 'Ed']) await fresh.addUser({ name });
      const browser = await fresh.signIn();
      const list = async (query) => {
        const { items, total } = (await browser.send(`/auth/admin/users?${query}`)).body;
        return [total, ...items.map(({ name }) => name)];
      };
      expect(await list('pageSize=2')).toEqual([5, 'Ana García', 'Bo 100%']);
      expect(await list('pageSize=2&page=3')).toEqual([5, 'Ed']);
      expect(await list('pageSize=2&page=9')).toEqual([5]);
      expect(await list('search=GARCIA&pageSize=1&page=2')).toEqual([2, 'Cy Garcia']);
      expect(await list('search=%25')).toEqual([1, 'Bo 100%']);
      expect((await browser.send('/auth/admin/users?pageSize=101')).status).toBe(400);
    });
  });
});
