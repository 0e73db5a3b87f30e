import { Browser } from '../../support/browser.ts';
import { readAlert, readHeading, openPage, press } from '../../support/chromium.ts';
import { startChromium } from '../../support/chromium.ts';
import { navigate, postForm } from '../../support/forms.ts';
import { bearer, MINUTE, PASSWORD, startGateway } from '../../support/gateway.ts';
import { accept, invite } from '../../support/invitations.ts';
import { takeMail } from '../../support/mail.ts';
import { describeWith } from '../../support/programs.ts';

let gateway;

beforeAll(async () => {
  gateway = await startGateway();
});

test('the list of sessions says in words how each one began', async () => {
  const own = await startGateway({
    signIn: { registration: {}, emailCode: true },
    accounts: { invitations: true },
  });
  const [registered, byCode, invited] = [new Browser(own.url), new Browser(own.url), new Browser(own.url)];
  const readPage = async (browser) => (await navigate(browser, '/auth/account')).text;

  const admin = await own.signIn(await own.addUser({ roles: ['admin'] }));
  const email = 'invited@example.com';
  await accept(invited, await invite(own, admin, { email, roles: ['admin'] }), { password: PASSWORD });
  const { challenge } = (await byCode.post('/auth/login/email-code', { email })).body;
  await byCode.post('/auth/login/email-code/verify', { challenge, code: (await takeMail(own)).code });
  await registered.post('/auth/register', { username: 'registered', password: PASSWORD });

  expect(await readPage(byCode)).toContain('By mailed code');
  expect(await readPage(registered)).toContain('By sign-up');
  const inGerman = await navigate(invited, '/auth/account?lang=de');
  expect(inGerman.text).toContain('Mit Einladung');
});

describe('every page that needs sign-in', () => {
  test('redirects an anonymous request to sign-in, a form post too', async () => {
    const anonymous = new Browser(gateway.url);
    const location = '/auth/sign-in?next=%2Fauth%2Faccount%2Fpassword';
    expect((await navigate(anonymous, '/auth/account/password')).headers.location).toBe(location);
    expect((await postForm(anonymous, '/auth/account/password')).headers.location).toBe(location);
  });

  test.each([
    ['a page', 200, (browser) => navigate(browser, '/auth/account')],
    ['a refused page', 403, (browser) => navigate(browser, '/auth/console')],
    ['a refused form', 400, (browser) => postForm(browser, '/auth/account/password')],
    ['a forbidden form', 403, (browser) => postForm(browser, '/auth/console/users/new')],
    ['a redirect', 303, (browser) => navigate(browser, '/auth/account/totp')],
  ])("delivers a refresh's cookies with %s", async (_what, status, ask) => {
    const browser = await gateway.signIn(await gateway.addUser());
    gateway.clock.advance(11 * MINUTE);
    const reply = await ask(browser);
    expect([reply.status, reply.cookies.length, reply.headers['cache-control']]).toEqual([
      status,
      2,
      'no-store',
    ]);
  });

  test('refuses a form from another site, and an API key', async () => {
    const browser = await gateway.signIn(await gateway.addUser());
    const end = '/auth/account/sessions/end';
    expect((await postForm(browser, end, {}, { origin: 'http://other.test' })).error).toBe(
      'CROSS_SITE_REQUEST',
    );
    const { key } = (await browser.post('/auth/api-keys', { name: 'script' })).body;
    expect((await postForm(new Browser(gateway.url), end, {}, bearer(key).headers)).error).toBe('FORBIDDEN');
    expect((await browser.send('/')).status).toBe(200);
  });
});

describeWith(['chromium'], 'the account page, without JavaScript', () => {
  let chromium;
  beforeAll(async () => {
    chromium = await startChromium();
  }, 90_000);

  async function open() {
    const user = await gateway.addUser();
    return { user, page: await openPage(chromium, gateway, '/auth/account', user) };
  }

  const statusOf = async (browser) => (await browser.send('/')).status;

  test('changes the password, which ends the other sessions', async () => {
    const { user, page } = await open();
    const other = await gateway.signIn(user);
    const newPassword = 'a quite different one';
    await press(page, 'Change password');
    await press(page, 'Change password', { currentPassword: 'wrong', newPassword });
    expect(await readAlert(page)).toBe('Current password: Is not your current password.');
    await press(page, 'Change password', { currentPassword: PASSWORD, newPassword });
    expect([await readHeading(page), await statusOf(other)]).toEqual(['Your account', 401]);
    await gateway.signIn({ ...user, password: newPassword });
  });

  test('lists the sessions, and ends one or all', async () => {
    const { user, page } = await open();
    const phone = await gateway.signIn(user, { device: { name: 'Phone' } });
    const tablet = await gateway.signIn(user, { device: { name: 'Tablet' } });
    await page.reload();
    expect(await page.locator('li', { hasText: 'This session' }).textContent()).toMatch(
      /^Chrome on .*127\.0\.0\.1.*Last used \d{4}-/,
    );
    await press(page, 'End Phone');
    expect(await statusOf(phone)).toBe(200);
    await press(page, 'End session');
    expect([await statusOf(phone), await statusOf(tablet)]).toEqual([401, 200]);
    await press(page, 'Sign out everywhere');
    await press(page, 'Sign out everywhere');
    expect([await readHeading(page), await statusOf(tablet)]).toEqual(['Sign in', 401]);
  });
});
