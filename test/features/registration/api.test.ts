import { bearer, PASSWORD, startGateway } from '../../support/gateway.ts';
import { describeDatabases } from '../../support/postgres.ts';

describeDatabases('registration', (database) => {
  let gateway, root;
  beforeAll(async () => {
    gateway = await startGateway({
      ...(await database()),
      signIn: { pin: true, registration: { roles: ['guest', 'clerk'] } },
      roles: { guest: {}, clerk: { permissions: ['orders.manage'] }, boss: {} },
    });
    root = await gateway.signIn();
  });

  const eventsOf = async ({ id }) =>
    (await root.send(`/auth/admin/audit?targetId=${id}`)).body.items.map(({ type }) => type).reverse();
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
