import { MINUTE, PASSWORD, startGateway } from '../../support/gateway.ts';
import { wrongCode, listOutbox, takeMail } from '../../support/mail.ts';
import { describeDatabases } from '../../support/postgres.ts';

const NEW_PASSWORD = 'a quite new phrase';
let count = 0;
const withEmail = (gateway) => gateway.addUser({ email: `mail-${++count}@example.com` });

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
    expect(listOutbox(gateway)).toEqual([]);
  });

  test.each([
    ['ten minutes', () => gateway.clock.advance(10 * MINUTE)],
    [
      'five wrong tries',
      (user, code) => Promise.all(Array.from({ length: 5 }, () => reset(user, wrongCode(code)))),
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
  ])('a code is invalid after %s', async (_, invalidate) => {
    const user = await withEmail(gateway);
    const code = await codeFor(user);
    await invalidate(user, code);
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
