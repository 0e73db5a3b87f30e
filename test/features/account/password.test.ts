import { PASSWORD, startGateway } from '../../support/gateway.ts';
import { describeDatabases } from '../../support/postgres.ts';

describeDatabases('a password change', (database) => {
  let gateway, root;
  beforeAll(async () => {
    gateway = await startGateway(await database());
    root = await gateway.signIn();
  });

  const login = (json) => gateway.send('/auth/login', { json });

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
    expect((await root.post('/auth/password', { currentPassword: 'x', newPassword: PASSWORD })).status).toBe(
      403,
    );
  });
});
