import { decodeJwt } from 'jose';
import { expectEnvelopeOnBadInput, expectReply, JWT, startDialect, TEXT } from '../support/dialects.ts';
import { describeStores, MINUTE, PASSWORD } from '../support/gateway.ts';

describeStores('the device dialect', (store) => {
  let gateway, seller;
  const login = (extra) => gateway.post('/login', { username: 'vendedor.1', password: PASSWORD, ...extra });
  const signedIn = () => ({
    success: true,
    data: {
      accessToken: JWT,
      refreshToken: JWT,
      user: { id: seller.id, username: 'vendedor.1', email: null, role: 'VENDEDOR', ventanaId: 'window-1' },
    },
  });

  beforeAll(async () => {
    gateway = await startDialect('device', '/api/v1/auth', store());
    seller = await gateway.addUser({
      username: 'vendedor.1',
      roles: ['VENDEDOR'],
      attributes: { ventanaId: 'window-1', bancaId: 'bank-1' },
    });
  });

  test('login returns a token that holds the claims and is accepted on proxied routes', async () => {
    const reply = await login({
      platform: 'web',
      appVersion: '2.0.7',
      deviceId: 'one',
      deviceName: 'Chrome · Windows',
    });
    expectReply(reply, 200, signedIn());
    const { accessToken } = reply.body.data;
    expect(reply.cookies).toEqual([]);
    expect(decodeJwt(accessToken)).toMatchObject({
      sub: seller.id,
      role: 'VENDEDOR',
      ventanaId: 'window-1',
      bancaId: 'bank-1',
    });
    expect((await gateway.proxied(accessToken)).body.headers['x-user-id']).toBe(seller.id);
    expect((await gateway.proxied(accessToken, '/auth/me')).body.session.device).toEqual({
      id: 'one',
      name: 'Chrome · Windows',
      platform: 'web',
      appVersion: '2.0.7',
    });
  });

  test('refresh rotates and keeps the claims, at the gateway’s own route too; logout ends it', async () => {
    const first = (await login()).body.data;
    gateway.clock.advance(5 * MINUTE);
    expectReply(await gateway.proxied(first.accessToken), 401, { success: false, message: TEXT });
    const second = await gateway.post('/refresh', first);
    expectReply(second, 200, signedIn());
    expect(second.body.data.refreshToken).not.toBe(first.refreshToken);
    const third = (await gateway.send('/auth/refresh', { json: second.body.data })).body;
    expect(decodeJwt(third.accessToken).bancaId).toBe('bank-1');
    expectReply(await gateway.post('/logout', third), 200, { success: true, data: {} });
    expectReply(await gateway.post('/refresh', third), 401, { success: false, message: TEXT });
  });

  test('a device has one session for each user', async () => {
    const admin = await gateway.addUser({ username: 'boss', roles: ['ADMIN'] });
    const tokens = [];
    for (const username of ['vendedor.1', 'boss', 'vendedor.1'])
      tokens.push((await login({ username, deviceId: 'till' })).body.data);
    expect(tokens[1].user).toEqual({
      id: admin.id,
      username: 'boss',
      email: null,
      role: 'ADMIN',
      ventanaId: null,
    });
    const replies = await Promise.all(tokens.map(({ accessToken }) => gateway.proxied(accessToken)));
    expect(replies.map(({ status }) => status)).toEqual([401, 200, 200]);
  });

  test.each([
    [{ password: '12345' }, 'Password must be at least 6 characters long'],
    [{ password: 'x'.repeat(101) }, TEXT],
    [{ username: '1st' }, TEXT],
    [{ username: undefined }, TEXT],
    [{ platform: 'tv' }, TEXT],
    [{ appVersion: 'x'.repeat(51) }, TEXT],
    [{ deviceId: 'x'.repeat(256) }, TEXT],
    [{ deviceName: 'x'.repeat(256) }, TEXT],
  ])('invalid input gets its validation error, case %#', async (fields, message) => {
    expectReply(await login(fields), 400, {
      success: false,
      message: 'Validation error',
      errors: [{ field: Object.keys(fields)[0], message }],
    });
  });

  test('wrong credentials and inactive users get the dialect’s messages, and are audited', async () => {
    const { id } = await gateway.addUser({ username: 'gone' });
    const root = await gateway.signIn();
    await root.send(`/auth/admin/users/${id}`, { method: 'PATCH', json: { disabled: true } });
    expectReply(await login({ username: 'gone', password: 'wrong one' }), 401, {
      success: false,
      message: 'Invalid credentials',
    });
    const reply = await gateway.send('/api/v1/auth/login', {
      json: { username: 'gone', password: PASSWORD },
      headers: { 'user-agent': 'Till/2' },
    });
    expectReply(reply, 403, {
      success: false,
      message: 'La cuenta está inactiva. Contacta al administrador.',
      meta: 'USER_INACTIVE',
    });
    expect((await root.send(`/auth/admin/audit?type=login_failed&targetId=${id}`)).body.items).toMatchObject([
      { address: '127.0.0.1', userAgent: 'Till/2', details: { reason: 'disabled' } },
      { details: { reason: 'wrong_secret' } },
    ]);
  });

  test('malformed and throttled requests get the dialect’s error format', () =>
    expectEnvelopeOnBadInput(
      gateway,
      '/api/v1/auth/login',
      { username: 'nobody', password: PASSWORD },
      { success: false, message: TEXT },
    ));
});
