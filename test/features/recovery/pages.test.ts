import {
  readAlert,
  echoedHeaders,
  readHeading,
  openPage,
  press,
  startChromium,
  submitSignIn,
} from '../../support/chromium.ts';
import { enrolApp, nextAppCode } from '../../support/forms.ts';
import { MINUTE, PASSWORD, startGateway } from '../../support/gateway.ts';
import { wrongCode, startSmtp } from '../../support/mail.ts';
import { describeWith, waitFor } from '../../support/programs.ts';

describeWith(['chromium'], 'the recovery pages, without JavaScript', () => {
  let chromium, gateway, smtp;
  beforeAll(async () => {
    chromium = await startChromium();
    smtp = await startSmtp();
    gateway = await startGateway({ mail: { smtp: smtp.url }, signIn: { registration: { roles: [] } } });
  });

  const open = (path, user?) => openPage(chromium, gateway, `/auth${path}`, user);
  const nextCode = async () => (await waitFor(() => smtp.mails.shift(), 'a mail')).code;
  const DESTINATION = '/app?a=1&b=x%26y';

  async function expectArrival(page, headers) {
    expect(page.url()).toBe(gateway.url + DESTINATION);
    expect(await echoedHeaders(page)).toMatchObject(headers);
  }

  test('a forgotten password is reset, which does not skip the second factor', async () => {
    const user = await gateway.addUser({ email: 'forgetful@example.com' });
    const { secret } = await enrolApp(gateway, await gateway.signIn(user));
    const newPassword = 'a quite different one';
    const page = await openPage(chromium, gateway, DESTINATION);
    await press(page, 'Forgot it?');
    await press(page, 'Send a code', { email: user.email });
    await press(page, 'Change password', { code: await nextCode(), newPassword: 'short' });
    await press(page, 'Change password', { newPassword });
    expect(await page.getByRole('status').textContent()).toContain('Your password is changed');

    await submitSignIn(page, user.email, newPassword);
    gateway.clock.advance(6 * MINUTE);
    await press(page, 'Verify', { code: nextAppCode(gateway, secret) });
    expect([await readHeading(page), await readAlert(page)]).toEqual([
      'Sign in',
      expect.stringContaining('expired'),
    ]);
    await submitSignIn(page, user.email, newPassword);
    await press(page, 'Verify', { code: nextAppCode(gateway, secret) });
    await expectArrival(page, { 'x-user-id': user.id });
  });

  test('a reset reports a used-up code with the same message for a known and an unknown address', async () => {
    const { email: known } = await gateway.addUser({ email: 'known@example.com' });
    const texts = [];
    for (const email of [known, 'unknown@example.com']) {
      const page = await open('/forgot-password');
      await press(page, 'Send a code', { email });
      const code = email === known ? wrongCode(await nextCode()) : '000000';
      for (let times = 0; times < 5; times++)
        await press(page, 'Change password', { code, newPassword: PASSWORD });
      const usedUp = await page.textContent('main');
      await press(page, 'Send a new code');
      texts.push([usedUp, await page.textContent('main')]);
    }
    expect(texts[0]).toEqual([
      expect.stringContaining('used up'),
      expect.stringContaining('asked for a new code'),
    ]);
    expect(texts[1]).toEqual(texts[0]);
    await nextCode();
  });

  test('a reset that revokes the keys of an unverified address says so', async () => {
    const email = 'squatted@example.com';
    await gateway.send('/auth/register', { json: { email, username: 'squatter', password: PASSWORD } });
    await (await gateway.signIn({ username: 'squatter' })).post('/auth/api-keys', { name: 'left behind' });
    const page = await open('/forgot-password');
    await press(page, 'Send a code', { email });
    await press(page, 'Change password', { code: await nextCode(), newPassword: 'a quite different one' });
    expect(await page.getByRole('status').textContent()).toContain('API keys are revoked');
  });
});
