import { Browser } from '../../support/browser.ts';
import { PASSWORD, startGateway } from '../../support/gateway.ts';
import { wrongCode, listOutbox, startSmtp, takeMail } from '../../support/mail.ts';
import { describeDatabases } from '../../support/postgres.ts';
import { waitFor } from '../../support/programs.ts';

const NEW_PASSWORD = 'a quite new phrase';
let count = 0;
const withEmail = (gateway, fields) => gateway.addUser({ email: `mail-${++count}@example.com`, ...fields });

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
    expect((await verify(asked, wrongCode(code))).error).toBe('INVALID_CODE');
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
    expect([refused.error, refused.body.challenge, listOutbox(gateway)]).toEqual([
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
