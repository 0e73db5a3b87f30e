import { Browser } from '../../support/browser.ts';
import { alertOf, echoedHeaders, headingOf, openTab, press } from '../../support/chromium.ts';
import { startChromium, submitSignIn } from '../../support/chromium.ts';
import { enrolApp, navigate, nextAppCode, postForm } from '../../support/forms.ts';
import { bearer, MINUTE, PASSWORD, startGateway } from '../../support/gateway.ts';
import { describeWith } from '../../support/programs.ts';

let gateway;

beforeAll(async () => {
  gateway = await startGateway({
    roles: { clerk: { permissions: ['orders.read', 'orders.write'] } },
    routes: [
      { path: '/', upstream: 'app' },
      { path: '/vault', secondFactor: true, upstream: 'app' },
    ],
  });
});

describe('every page that needs sign-in', () => {
  test('redirects an anonymous request to sign-in, a form post too', async () => {
    const stranger = new Browser(gateway.url);
    const location = '/auth/sign-in?next=%2Fauth%2Faccount%2Fpassword';
    expect((await navigate(stranger, '/auth/account/password')).headers.location).toBe(location);
    expect((await postForm(stranger, '/auth/account/password')).headers.location).toBe(location);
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

  async function open(path = '/auth/account') {
    const user = await gateway.addUser({ roles: ['clerk'] });
    const page = await openTab(chromium, { javaScriptEnabled: false });
    await page.goto(gateway.url + path);
    await submitSignIn(page, user.username, PASSWORD);
    return { user, page };
  }

  const statusOf = async (browser) => (await browser.send('/')).status;

  test('changes the password, which ends the other sessions', async () => {
    const { user, page } = await open();
    const other = await gateway.signIn(user);
    const newPassword = 'a quite different one';
    await press(page, 'Change password');
    await press(page, 'Change password', { currentPassword: 'wrong', newPassword });
    expect(await alertOf(page)).toBe('Current password: Is not your current password.');
    await press(page, 'Change password', { currentPassword: PASSWORD, newPassword });
    expect([await headingOf(page), await statusOf(other)]).toEqual(['Your account', 401]);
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
    expect([await headingOf(page), await statusOf(tablet)]).toEqual(['Sign in', 401]);
  });

  test('makes an API key after signing in again, shows it once and revokes it', async () => {
    const { page } = await open();
    gateway.clock.advance(11 * MINUTE);
    await press(page, 'Create a key');
    expect(await headingOf(page)).toBe('Confirm that it’s you');
    await press(page, 'Sign in', { password: PASSWORD });
    await page.check('[value=limited]');
    await page.check('[value="orders.read"]');
    await page.selectOption('[name=expiresIn]', 'Never');
    await press(page, 'Create key', { name: 'Report' });
    const key = await page.textContent('#api-key');
    expect((await gateway.send('/auth/me', bearer(key))).body.user.permissions).toEqual(['orders.read']);

    await press(page, 'I have saved it');
    expect(await page.content()).not.toContain(key);
    expect(await page.textContent('main')).toContain('orders.read · Never expires');
    await press(page, 'Revoke Report');
    await press(page, 'Revoke');
    expect((await gateway.send('/', bearer(key))).status).toBe(401);
  });

  test('a route that needs a second factor redirects to TOTP enrolment and back', async () => {
    const { user, page } = await open('/vault?a=1&b=x%26y');
    await press(page, 'Set up an authenticator app');
    await press(page, 'Show the QR code');
    const secret = await page.textContent('#totp-secret');
    await page.reload();
    await press(page, 'Turn on', { code: 'wrong' });
    await press(page, 'Turn on', { code: nextAppCode(gateway, secret) });
    const codes = (await page.textContent('#recovery-codes')).split('\n');
    expect(codes).toHaveLength(10);
    await press(page, 'I have saved them');
    expect(page.url()).toBe(`${gateway.url}/vault?a=1&b=x%26y`);

    await page.goto(`${gateway.url}/auth/account`);
    await press(page, 'Replace the recovery codes');
    await press(page, 'Replace');
    expect(await page.textContent('#recovery-codes')).not.toContain(codes[0]);
    await press(page, 'I have saved them');
    await press(page, 'Remove the authenticator app');
    await press(page, 'Remove');
    await gateway.signIn(user);
  });

  test('a session opened before TOTP was enabled is asked for a code', async () => {
    const { user, page } = await open();
    const { secret } = await enrolApp(gateway, await gateway.signIn(user));
    await page.goto(`${gateway.url}/vault?a=1`);
    await press(page, 'Verify', { code: 'wrong' });
    expect(await headingOf(page)).toBe('One more step');
    await press(page, 'Verify', { code: nextAppCode(gateway, secret) });
    expect([page.url(), (await echoedHeaders(page))['x-user-id']]).toEqual([
      `${gateway.url}/vault?a=1`,
      user.id,
    ]);
  });
});
