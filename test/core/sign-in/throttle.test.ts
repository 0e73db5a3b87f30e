import { describeStores, PASSWORD, SECRET, startGateway } from '../../support/gateway.ts';
import { wrongCode, takeMail } from '../../support/mail.ts';
import { describeWith, waitFor } from '../../support/programs.ts';
import { startRedis } from '../../support/redis.ts';

const WRONG = 'not the password';
const from = (address) => ({ 'x-forwarded-for': address });
const times = (count, work) => Promise.all(Array.from({ length: count }, (_, index) => work(index)));
const tally = (replies) =>
  replies.reduce((all, { status }) => ({ ...all, [status]: (all[status] ?? 0) + 1 }), {});
const login = (gateway, { username }, address, secret = { password: PASSWORD }) =>
  gateway.send('/auth/login', { json: { username, ...secret }, headers: from(address) });
const guess = (gateway, user, address) => login(gateway, user, address, { password: WRONG });

describeStores('throttling', (store) => {
  const start = (settings) =>
    startGateway({
      ...store(),
      trustedProxies: ['127.0.0.1'],
      throttle: { attempts: 2 },
      signIn: { pin: true },
      ...settings,
    });

  test('parallel guesses cannot exceed the limit, after which even the right password is throttled', async () => {
    const gateway = await start({ throttle: {} });
    const user = await gateway.addUser();
    expect(tally(await times(30, () => guess(gateway, user, '192.0.2.1')))).toEqual({ 401: 5, 429: 25 });
    const refused = await login(gateway, user, '192.0.2.1');
    expect(refused.error).toBe('TOO_MANY_ATTEMPTS');
    expect(Number(refused.headers['retry-after'])).toBeGreaterThan(240);
    expect((await login(gateway, user, '192.0.2.2')).status).toBe(200);
  });

  test('right passwords are never counted, however many come at once, and one resets the count', async () => {
    const gateway = await start();
    const user = await gateway.addUser();
    expect(tally(await times(50, () => login(gateway, user, '192.0.2.1')))).toEqual({ 200: 50 });
    for (let round = 0; round < 3; round++) {
      expect((await guess(gateway, user, '192.0.2.1')).status).toBe(401);
      expect((await login(gateway, user, '192.0.2.1')).status).toBe(200);
    }
  });

  test('the count expires after its window', async () => {
    const gateway = await start({ throttle: { attempts: 1, window: '1s' } });
    const user = await gateway.addUser();
    await waitFor(async () => (await guess(gateway, user, '192.0.2.1')).status === 429, 'the limit');
    await waitFor(async () => (await login(gateway, user, '192.0.2.1')).status === 200, 'the window to pass');
  });

  test('an unknown user is throttled like a known one, and other spellings of a name share its count', async () => {
    const gateway = await start();
    await gateway.addUser({ username: 'ada' });
    for (const names of [
      ['ada', 'ADA', ' Ada'],
      ['bob', 'BOB', ' Bob'],
    ]) {
      expect(
        tally(await times(3, (index) => guess(gateway, { username: names[index] }, '192.0.2.1'))),
      ).toEqual({ 401: 2, 429: 1 });
    }
  });

  test.each([
    ['password', { password: WRONG }, { password: PASSWORD }, 20],
    ['PIN', { pin: '0000' }, { pin: '4711' }, 4],
  ])(
    'guesses at a %s from many addresses are limited, except from the user’s known addresses',
    async (_, wrong, right, cap) => {
      const gateway = await start();
      const user = await gateway.addUser({ pin: '4711' });
      await login(gateway, user, '198.51.100.7');
      const replies = [];
      for (let host = 0; host < 25; host++)
        replies.push(await login(gateway, user, `192.0.2.${host}`, wrong));
      expect(tally(replies)).toEqual({ 401: cap, 429: 25 - cap });
      expect((await login(gateway, user, '203.0.113.1', right)).status).toBe(429);
      expect((await login(gateway, user, '198.51.100.7', right)).status).toBe(200);
    },
  );

  test('guesses at many users from one network are limited, except for users known on that network', async () => {
    const gateway = await start();
    const [regular, newUser] = [await gateway.addUser(), await gateway.addUser()];
    await login(gateway, regular, '2001:db8::1');
    expect(
      tally(
        await times(45, (index) => guess(gateway, { username: `name-${index}` }, `2001:db8::${index + 2}`)),
      ),
    ).toEqual({ 401: 40, 429: 5 });
    expect((await login(gateway, newUser, '2001:db8::1')).status).toBe(429);
    expect((await login(gateway, regular, '2001:db8::ff')).status).toBe(200);
    expect((await login(gateway, newUser, '2001:db8:0:1::1')).status).toBe(200);
  });

  test('X-Forwarded-For counts only from a trusted proxy, and only its rightmost untrusted address', async () => {
    for (const [trustedProxies, suffix] of [
      [[], ''],
      [['127.0.0.1'], ', 198.51.100.7'],
    ]) {
      const gateway = await start({ trustedProxies });
      expect(
        tally(await times(4, (index) => guess(gateway, { username: 'ada' }, `192.0.2.${index}${suffix}`))),
      ).toEqual({ 401: 2, 429: 2 });
    }
  });

  test('wrong passwords in a password change are throttled too', async () => {
    const gateway = await start();
    const browser = await gateway.signIn(await gateway.addUser());
    expect(
      tally(
        await times(4, () =>
          browser.post('/auth/password', { currentPassword: WRONG, newPassword: PASSWORD }),
        ),
      ),
    ).toEqual({ 400: 2, 429: 2 });
  });

  test('requests for codes are limited, for unknown addresses too, and new codes allow only a few more guesses', async () => {
    const gateway = await start();
    const { email } = await gateway.addUser({ email: 'ada@example.com' });
    const post = (step, json, address) =>
      gateway.send(`/auth/password/${step}`, { json, headers: from(address) });
    expect(tally(await times(3, () => post('forgot', { email: 'nobody@example.com' }, '192.0.2.1')))).toEqual(
      { 200: 2, 429: 1 },
    );

    const guesses = [];
    for (let host = 1; host <= 4; host++) {
      await post('forgot', { email }, `192.0.2.${host}`);
      const code = wrongCode((await takeMail(gateway)).code);
      guesses.push(
        ...(await times(5, (index) => post('check-code', { email, code }, `192.0.${host}.${index}`))),
      );
    }
    expect(tally(guesses)).toEqual({ 400: 12, 429: 8 });
  });
});

describeWith(['redis-server'], 'throttling over two nodes', () => {
  test('shares one count, whose keys expire and hold no name', async () => {
    const redis = await startRedis();
    const first = await startGateway({ redis: redis.url, secret: SECRET });
    const nodes = [first, await startGateway(first.settings)];
    expect(
      tally(await times(20, (index) => guess(nodes[index % 2], { username: 'typed-a-password' }, ''))),
    ).toEqual({ 401: 5, 429: 15 });
    const keys = await redis.command('KEYS', 'gatehouse:throttle:*');
    expect(keys).toHaveLength(3);
    expect(keys.join()).not.toContain('typed');
    for (const key of keys) expect(await redis.command('TTL', key)).toBeGreaterThan(0);
  });
});
