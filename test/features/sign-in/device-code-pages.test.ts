import {
  readAlert,
  echoedHeaders,
  readHeading,
  openPage,
  press,
  startChromium,
  submitSignIn,
} from '../../support/chromium.ts';
import { MINUTE, PASSWORD, startGateway } from '../../support/gateway.ts';
import { wrongCode, startSmtp } from '../../support/mail.ts';
import { describeWith, waitFor } from '../../support/programs.ts';

describeWith(['chromium'], 'the device code page, without JavaScript', () => {
  let chromium, gateway, smtp, root;
  beforeAll(async () => {
    chromium = await startChromium();
    smtp = await startSmtp();
    gateway = await startGateway({
      mail: { smtp: smtp.url },
      roles: { watched: {} },
      signIn: { verifyNewDevices: ['watched'] },
    });
  });
  beforeEach(async () => {
    root = await gateway.signIn();
    smtp.refuses = false;
    smtp.mails.length = 0;
  });

  const open = (path, user?) => openPage(chromium, gateway, `/auth${path}`, user);
  const patch = (path, change) => root.post(`/auth/admin/${path}`, change, { method: 'PATCH' });
  const nextCode = async () => (await waitFor(() => smtp.mails.shift(), 'a mail')).code;

  test('the page of a device code says when it is used up or could not be mailed, and sends a new one', async () => {
    const user = await gateway.addUser({ email: 'watched@example.com', roles: ['watched'] });
    const page = await open('/sign-in');
    smtp.refuses = true;
    await submitSignIn(page, user.username, PASSWORD);
    expect([await readHeading(page), await readAlert(page)]).toEqual([
      'Sign in',
      expect.stringMatching(/mail/i),
    ]);
    const json = { username: user.username, password: PASSWORD };
    expect(await gateway.send('/auth/login', { json })).toMatchObject({
      status: 503,
      error: 'MAIL_UNAVAILABLE',
    });

    smtp.refuses = false;
    await submitSignIn(page, user.username, PASSWORD);
    const code = wrongCode(await nextCode());
    for (let times = 0; times < 5; times++) await press(page, 'Verify', { code });
    await page.reload();
    expect(await page.textContent('header')).toContain('The code is used up');

    smtp.refuses = true;
    await press(page, 'Send a new code');
    expect([await readHeading(page), await readAlert(page)]).toEqual([
      'You need a new code',
      expect.stringMatching(/mail/i),
    ]);
    smtp.refuses = false;
    await press(page, 'Send a new code');
    await press(page, 'Verify', { code: await nextCode() });
    expect((await echoedHeaders(page))['x-user-id']).toBe(user.id);
  });

  test.each([
    ['its password is reset', ({ id }) => patch(`users/${id}`, { password: 'a quite different one' })],
    ['half an hour has passed', () => gateway.clock.advance(30 * MINUTE)],
  ])('a sign-in is sent no new device code once %s', async (what, invalidate) => {
    const page = await open('/sign-in');
    const user = await gateway.addUser({ email: `late-${what.length}@example.com`, roles: ['watched'] });
    await submitSignIn(page, user.username, PASSWORD);
    await nextCode();
    await invalidate(user);
    await press(page, 'Send a new code');
    expect([await readHeading(page), smtp.mails]).toEqual(['Sign in', []]);
  });
});
