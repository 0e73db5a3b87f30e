import { echoedHeaders, readHeading, openPage, press, startChromium } from '../../support/chromium.ts';
import { enrolApp, navigate, nextAppCode } from '../../support/forms.ts';
import { MINUTE, PASSWORD, SECOND, startGateway } from '../../support/gateway.ts';
import { describeWith } from '../../support/programs.ts';
import { authenticatorApp } from '../../support/totp.ts';

let gateway;
beforeAll(async () => {
  gateway = await startGateway({
    routes: [
      { path: '/', upstream: 'app' },
      { path: '/vault', secondFactor: true, upstream: 'app' },
    ],
  });
});

test('a TOTP enrolment is not resumed with a secret that an earlier session has seen', async () => {
  const user = await gateway.addUser();
  const begin = async (browser) =>
    /secret=(\w+)/.exec((await navigate(browser, '/auth/account/totp/confirm')).text)[1];
  const planted = await begin(await gateway.signIn(user));
  gateway.clock.advance(SECOND);
  const own = await gateway.signIn(user);
  const secret = await begin(own);
  expect(secret).not.toBe(planted);
  expect(await begin(own)).toBe(secret);
});

test('an authenticator app that was scanned before signing in again is still accepted, and only that one', async () => {
  const user = await gateway.addUser();
  const scanned = authenticatorApp(
    (await (await gateway.signIn(user)).post('/auth/totp')).body.secret,
    gateway.clock,
  );
  gateway.clock.advance(11 * MINUTE);
  const browser = await gateway.signIn(user);
  const page = await browser.send('/auth/account/totp/confirm', { headers: { accept: 'text/html' } });
  const shown = authenticatorApp(/secret=(\w+)/.exec(page.text)[1], gateway.clock);
  expect((await browser.post('/auth/totp/confirm', { code: scanned.now() })).status).toBe(200);
  expect((await browser.post('/auth/totp/prove', { code: shown.next() })).error).toBe('INVALID_CODE');
  expect((await browser.post('/auth/totp/prove', { code: scanned.next() })).status).toBe(200);
});

describeWith(['chromium'], 'the TOTP pages, without JavaScript', () => {
  let chromium;
  beforeAll(async () => {
    chromium = await startChromium();
  });

  const open = (path, user?) => openPage(chromium, gateway, `/auth${path}`, user);

  test('a route that needs a second factor redirects to TOTP enrolment and back', async () => {
    const user = await gateway.addUser();
    const page = await openPage(chromium, gateway, '/vault?a=1&b=x%26y', user);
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
    const user = await gateway.addUser();
    const page = await openPage(chromium, gateway, '/auth/account', user);
    const { secret } = await enrolApp(gateway, await gateway.signIn(user));
    await page.goto(`${gateway.url}/vault?a=1`);
    await press(page, 'Verify', { code: 'wrong' });
    expect(await readHeading(page)).toBe('One more step');
    await press(page, 'Verify', { code: nextAppCode(gateway, secret) });
    expect([page.url(), (await echoedHeaders(page))['x-user-id']]).toEqual([
      `${gateway.url}/vault?a=1`,
      user.id,
    ]);
  });

  test('a scanned secret still works after signing in again halfway through enrolling', async () => {
    const page = await open('/account/totp', await gateway.addUser());
    await press(page, 'Show the QR code');
    const secret = await page.textContent('#totp-secret');
    gateway.clock.advance(11 * MINUTE);
    await press(page, 'Turn on', { code: nextAppCode(gateway, secret) });
    await press(page, 'Sign in', { password: PASSWORD });
    await press(page, 'Turn on', { code: nextAppCode(gateway, secret) });
    expect(await readHeading(page)).toBe('Save your recovery codes');
  });
});
