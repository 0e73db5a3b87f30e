import { Browser } from '../support/browser.ts';
import { expectEnvelopeOnBadInput, expectReply, JWT, startDialect, TEXT } from '../support/dialects.ts';
import { DAY, describeStores, MINUTE } from '../support/gateway.ts';

const UUID = expect.stringMatching(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-8[\da-f]{3}-[\da-f]{12}$/);
const REFRESHED = 'Access token refreshed successfully';

async function login(gateway, name = 'jordy', browser = new Browser(gateway.url, gateway.clock)) {
  return { browser, reply: await browser.post('/auth/login', { name, pin: '0000' }) };
}

describeStores('the pos dialect', (store) => {
  let gateway, jordy;
  beforeAll(async () => {
    gateway = await startDialect('pos', '/auth', store());
    jordy = await gateway.addUser({ username: 'jordy', pin: '0000', roles: ['Admin'] });
  });

  test('login sets two cookies and lists the permissions, under ids that never change', async () => {
    const { reply, browser } = await login(gateway);
    expectReply(reply, 200, {
      message: 'Login successful',
      user: {
        user_id: jordy.id,
        name: 'jordy',
        email: null,
        phone: null,
        role: 'Admin',
        role_id: UUID,
        isAdmin: true,
      },
      perms: [
        {
          id: '9eb70d8a33dc5c59ec5eb8c02c559685',
          name: 'categories_create',
          description: 'Create categories',
          enabled: true,
        },
        {
          id: expect.stringMatching(/^[\da-f]{32}$/),
          name: 'orders_create',
          description: 'Create orders',
          enabled: true,
        },
      ],
    });
    expect(reply.cookies).toEqual([
      expect.stringMatching(/^accessToken=eyJ[^;]+; Max-Age=60; Path=\/; HttpOnly/),
      expect.stringMatching(/^refreshToken=eyJ[^;]+; Max-Age=2592000; Path=\/; HttpOnly/),
    ]);
    expect((await browser.send('/auth/other')).body.headers['x-user-id']).toBe(jordy.id);

    await gateway.addUser({ username: 'till', pin: '0000', roles: ['Cashier'] });
    const { user, perms } = (await login(gateway, 'till')).reply.body;
    expect([
      user.isAdmin,
      user.role_id === reply.body.user.role_id,
      perms.map(({ enabled }) => enabled),
    ]).toEqual([false, false, [false, true]]);
  });

  test('refresh takes two Cookie headers, and renews the access cookie alone, for 30 days', async () => {
    const { browser } = await login(gateway);
    const headers = [
      'Host',
      'pos.test',
      ...['accessToken', 'refreshToken'].flatMap((name) => ['Cookie', `${name}=${browser.value(name)}`]),
    ];
    const refresh = () => gateway.send('/auth/refresh', { method: 'POST', headers });
    for (const wait of [0, 29 * DAY]) {
      gateway.clock.advance(wait);
      const reply = await refresh();
      expectReply(reply, 200, { message: REFRESHED, accessToken: JWT });
      expect(reply.cookies).toEqual([expect.stringContaining(`accessToken=${reply.body.accessToken};`)]);
    }
    gateway.clock.advance(DAY);
    expectReply(await refresh(), 401, { message: TEXT });
    expectReply(await gateway.post('/refresh'), 401, { message: TEXT });
  });

  test('logout works with an expired access cookie, and deletes both', async () => {
    const { browser } = await login(gateway);
    const saved = browser.copy();
    gateway.clock.advance(2 * MINUTE);
    expectReply(await browser.post('/auth/logout'), 200, { message: 'Logout successful' });
    expect(browser.jar.size).toBe(0);
    expectReply(await saved.send('/orders'), 401, { message: TEXT });
  });

  test('a session from the gateway’s own sign-in still rotates here, and shows no token', async () => {
    const browser = await gateway.signIn(jordy);
    const before = browser.value('refreshToken');
    expectReply(await browser.post('/auth/refresh'), 200, { message: REFRESHED });
    expect(browser.value('refreshToken')).not.toBe(before);
    expect(
      (await gateway.send('/gatehouse/login', { json: { username: 'jordy', pin: '0000' } })).status,
    ).toBe(400);
  });

  test('malformed and throttled requests get the dialect’s error format', () =>
    expectEnvelopeOnBadInput(gateway, '/auth/login', { name: 'nobody', pin: '1' }, { message: TEXT }));
});

test('over https the pos cookies keep their names, and cannot carry or override another kind of session', async () => {
  const gateway = await startDialect('pos', '/auth', { publicUrl: 'https://pos.test' });
  await gateway.addUser({ username: 'jordy', pin: '0000' });
  const whoIs = async (cookie) =>
    (await gateway.send('/', { headers: { cookie } })).body.headers?.['x-user-username'];
  const [{ browser: till, reply }, root] = [await login(gateway), await gateway.signIn()];
  expect(reply.cookies).toEqual([
    expect.stringMatching(/^accessToken=.*Secure/),
    expect.stringMatching(/^refreshToken=.*Secure/),
  ]);
  expect(await whoIs(root.cookie.replaceAll('__Host-', ''))).toBeUndefined();
  expect(await whoIs(`${till.cookie}; ${root.cookie}`)).toBe('root');

  gateway.clock.advance(2 * MINUTE);
  const renewed = await till.send('/');
  expect([renewed.body.headers.cookie, renewed.cookies]).toEqual([
    undefined,
    [expect.stringMatching(/^accessToken=/)],
  ]);
  await login(gateway, 'jordy', root);
  expect(await whoIs(root.cookie)).toBe('jordy');
});
