import { Browser } from '../../support/browser.ts';
import { MINUTE, PASSWORD, startGateway } from '../../support/gateway.ts';
import { otherThan, outboxOf, startSmtp, takeMail } from '../../support/mail.ts';
import { describeDatabases } from '../../support/postgres.ts';
import { waitFor } from '../../support/programs.ts';

const NEW_PASSWORD = 'a quite new phrase';
let count = 0;
const withEmail = (gateway, fields) => gateway.addUser({ email: `mail-${++count}@example.com`, ...fields });

describeDatabases('password recovery', (database) => {
  let gateway;
  const post = (step, json) => gateway.send(`/auth/password/${step}`, { json });
  const reset = ({ email }, code, newPassword = NEW_PASSWORD) => post('reset', { email, code, newPassword });
  async function codeFor({ email }) {
    await post('forgot', { email });
    return (await takeMail(gateway)).code;
  }

  beforeAll(async () => {
    gateway = await startGateway(await database());
  });

  test('a mailed code sets a new password once, and ends every session', async () => {
    const user = await withEmail(gateway);
    const browser = await gateway.signIn(user);
    const code = await codeFor({ email: user.email.toUpperCase() });
    expect(
      (await post('check-code', { email: user.email, code: ` ${code.slice(0, 3)} ${code.slice(3)}` })).status,
    ).toBe(200);
    expect((await reset(user, code, 'short')).body.errors[0].field).toBe('newPassword');

    const replies = await Promise.all([reset(user, code), reset(user, code)]);
    expect(replies.map(({ status, cookies }) => [status, cookies]).sort()).toEqual([
      [200, []],
      [400, []],
    ]);
    expect((await browser.send('/')).error).toBe('SESSION_ENDED');
    await gateway.signIn({ ...user, password: NEW_PASSWORD });
    expect(JSON.stringify(gateway.logs)).not.toContain(`"${code}"`);
  });

  test('an unknown address gets the same answers, and no mail', async () => {
    const user = await withEmail(gateway);
    for (const step of ['forgot', 'check-code', 'reset']) {
      const fields = { code: '0000000', newPassword: NEW_PASSWORD };
      const [known, unknown] = await Promise.all(
        [user.email, 'nobody@example.com'].map((email) => post(step, { email, ...fields })),
      );
      expect([unknown.status, unknown.text]).toEqual([known.status, known.text]);
    }
    expect((await takeMail(gateway)).to).toBe(user.email);
    expect(outboxOf(gateway)).toEqual([]);
  });

  test.each([
    ['ten minutes', () => gateway.clock.advance(10 * MINUTE)],
    [
      'five wrong tries',
      (user, code) => Promise.all(Array.from({ length: 5 }, () => reset(user, otherThan(code)))),
    ],
    [
      'a newer code',
      async (user, code) => {
        while ((await codeFor(user)) === code);
      },
    ],
    [
      'a change of address',
      async (user) => {
        user.email = `moved-${user.email}`;
        await (
          await gateway.signIn()
        ).send(`/auth/admin/users/${user.id}`, { method: 'PATCH', json: { email: user.email } });
      },
    ],
  ])('a code is invalid after %s', async (_, spoil) => {
    const user = await withEmail(gateway);
    const code = await codeFor(user);
    await spoil(user, code);
    expect((await reset(user, code)).error).toBe('INVALID_CODE');
    await gateway.signIn(user);
  });

  test('a code works only for the user that it was sent to', async () => {
    const [user, other] = [await withEmail(gateway), await withEmail(gateway)];
    expect((await reset(other, await codeFor(user))).error).toBe('INVALID_CODE');
  });

  test('a reset lets a user sign in who had reached the limit on wrong passwords', async () => {
    const user = await withEmail(gateway);
    const login = (password) => gateway.send('/auth/login', { json: { email: user.email, password } });
    for (let tries = 0; tries < 5; tries++) await login('what was it');
    expect((await login(PASSWORD)).error).toBe('TOO_MANY_ATTEMPTS');

    expect((await reset(user, await codeFor(user))).status).toBe(200);
    expect((await login(NEW_PASSWORD)).status).toBe(200);
  });
});

describeDatabases('new devices', (database) => {
  let gateway;
  const login = ({ username }, device, extra) =>
    gateway.send('/auth/login', { json: { username, password: PASSWORD, device, ...extra } });
  const verify = ({ body: { challenge } }, code) =>
    gateway.send('/auth/devices/verify', { json: { challenge, code } });

  beforeAll(async () => {
    const signIn = { verifyNewDevices: ['customer'], registration: { roles: ['customer'] } };
    gateway = await startGateway({ ...(await database()), signIn, roles: { customer: {} } });
  });
  const customer = () => withEmail(gateway, { roles: ['customer'] });

  test('need a mailed code once, and the sign-in then continues with its original options', async () => {
    const user = await customer();
    const asked = await login(user, { id: 'tablet', name: 'Tablet' }, { tokens: 'body' });
    expect(asked).toMatchObject({ status: 403, error: 'DEVICE_UNVERIFIED', cookies: [] });
    const { code } = await takeMail(gateway);
    expect((await verify(asked, otherThan(code))).error).toBe('INVALID_CODE');
    expect((await verify(asked, code)).body).toMatchObject({
      accessToken: expect.any(String),
      session: { device: { name: 'Tablet' } },
    });
    expect((await verify(asked, code)).error).toBe('INVALID_CHALLENGE');
    expect((await login(user, { id: 'tablet' })).status).toBe(200);
    expect((await login(await customer(), { id: 'tablet' })).status).toBe(403);
    await takeMail(gateway);
  });

  test('a sign-in without a device id counts as a new device every time', async () => {
    const user = await customer();
    for (let round = 0; round < 2; round++) {
      const asked = await login(user);
      expect((await verify(asked, (await takeMail(gateway)).code)).status).toBe(200);
    }
  });

  test('a device code cannot reset a password, and is invalid after a password change', async () => {
    const user = await customer();
    const asked = await login(user, { id: 'a' });
    const { code } = await takeMail(gateway);
    expect(
      (await gateway.send('/auth/password/check-code', { json: { email: user.email, code } })).error,
    ).toBe('INVALID_CODE');
    await (
      await gateway.signIn()
    ).send(`/auth/admin/users/${user.id}`, { method: 'PATCH', json: { password: NEW_PASSWORD } });
    expect((await verify(asked, code)).error).toBe('INVALID_CHALLENGE');
  });

  test('a wrong password sends no mail, and a user with no e-mail address cannot sign in', async () => {
    expect((await login(await customer(), { id: 'a' }, { password: 'a wrong one' })).status).toBe(401);
    const refused = await login(await gateway.addUser({ roles: ['customer'] }));
    expect([refused.error, refused.body.challenge, outboxOf(gateway)]).toEqual([
      'DEVICE_UNVERIFIED',
      undefined,
      [],
    ]);
  });

  test('the device used to register is trusted, and users with other roles need no code', async () => {
    const json = {
      username: 'fresh',
      email: 'fresh@example.com',
      password: PASSWORD,
      device: { id: 'first' },
    };
    expect((await new Browser(gateway.url).post('/auth/register', json)).status).toBe(201);
    expect((await login(json, { id: 'first' })).status).toBe(200);
    expect((await login(await withEmail(gateway))).status).toBe(200);
  });
});

test('mail goes out by SMTP; a server that is down is logged, and the answer is the same', async () => {
  const smtp = await startSmtp();
  const gateway = await startGateway({
    mail: { smtp: smtp.url, from: 'Acme <auth@example.com>' },
    branding: { name: 'Café Acme' },
  });
  const { email } = await withEmail(gateway, { name: 'Visit evil.example' });
  const forgot = () => gateway.send('/auth/password/forgot', { json: { email } });
  const before = await forgot();
  const mail = await waitFor(() => smtp.mails[0], 'the mail');
  expect(mail).toMatchObject({
    from: 'auth@example.com',
    recipients: [email],
    subject: expect.stringContaining('Café Acme'),
  });
  expect(mail.text).not.toContain('evil');
  expect((await gateway.send('/auth/password/check-code', { json: { email, code: mail.code } })).status).toBe(
    200,
  );

  await smtp.stop();
  expect((await forgot()).text).toBe(before.text);
  await waitFor(
    () => gateway.logs.some(({ message }) => message === 'Could not send a mail'),
    'the log line',
  );
  expect(JSON.stringify(gateway.logs)).not.toMatch(/p%40ss|p@ss/);
});
