import { Browser } from '../../support/browser.ts';
import { readAlert, echoedHeaders, readHeading, openTab, press } from '../../support/chromium.ts';
import { startChromium, submitSignIn } from '../../support/chromium.ts';
import { enrolApp, nextAppCode, postForm, takeMailedCode } from '../../support/forms.ts';
import { MINUTE, PASSWORD, ROOT_KEY, startGateway } from '../../support/gateway.ts';
import { describeWith } from '../../support/programs.ts';
import { ENDPOINTS, loadPages } from '../../support/routes.ts';

let gateway;

beforeAll(async () => {
  gateway = await startGateway({ redirectOrigins: ['https://*.partner.test'] });
});

const submit = (fields, headers = {}, browser = new Browser(gateway.url)) =>
  postForm(browser, '/auth/sign-in', { username: 'root', password: ROOT_KEY, ...fields }, headers);

describe('the sign-in form', () => {
  test.each([
    ['/app?a=1&b=x%26y', '/app?a=1&b=x%26y'],
    ['/a//b/%2F?c={}', '/a//b/%2F?c={}'],
    ['/café', '/caf%C3%A9'],
    ['https://shop.partner.test/cart', 'https://shop.partner.test/cart'],
    ['//other.invalid', '/'],
    ['/\\other.invalid', '/'],
    ['/\t/other.invalid', '/'],
    ['/x\r\nSet-Cookie: a=1', '/'],
    ['https://other.invalid/', '/'],
    ['https://notpartner.test/', '/'],
    ['https://shop.partner.test.other.invalid/', '/'],
    ['https://shop.partner.test@other.invalid/', '/'],
    ['http://shop.partner.test/', '/'],
    ['javascript:alert(1)', '/'],
    ['', '/'],
  ])('with next=%j redirects to %s', async (next, location) => {
    const reply = await submit({ next });
    expect([reply.status, reply.headers.location, reply.cookies.length]).toEqual([303, location, 3]);
  });

  test('keeps what was typed, as text, and never the password', async () => {
    const reply = await submit({ username: '"><img src=x>', password: 'my-typo' });
    expect([reply.status, reply.cookies]).toEqual([401, []]);
    expect(reply.text).toContain('value="&quot;>&lt;img src=x>"');
    expect(reply.text).not.toContain('my-typo');
    expect(reply.headers['content-security-policy']).toContain("frame-ancestors 'none'");
  });

  test('cannot be posted from another site', async () => {
    const reply = await submit({}, { 'sec-fetch-site': 'cross-site' });
    expect([reply.status, reply.cookies]).toEqual([403, []]);
  });

  test('redirects a user who is already signed in', async () => {
    const reply = await (await gateway.signIn()).send('/auth/sign-in?next=/inbox');
    expect([reply.status, reply.headers.location]).toEqual([303, '/inbox']);
  });

  test('says when to try again', async () => {
    const { username } = await gateway.addUser();
    for (let times = 0; times < 5; times++) await submit({ username });
    gateway.clock.advance(MINUTE);
    const { status, headers, text } = await submit({ username, password: PASSWORD });
    expect(status).toBe(429);
    expect(text).toContain(`Try again in ${Math.ceil(headers['retry-after'] / 60)} minutes.`);
  });

  test('neither offers nor accepts sign-in methods that are off', async () => {
    const browser = new Browser(gateway.url);
    expect((await browser.send('/auth/sign-in?with=pin')).text).not.toMatch(/PIN|sign-up/);
    const { username } = await gateway.addUser({ pin: '4711' });
    expect((await postForm(browser, '/auth/sign-in', { username, pin: '4711' })).status).toBe(400);
    expect((await postForm(browser, '/auth/sign-up', { username: 'new', password: PASSWORD })).status).toBe(
      404,
    );
    expect(browser.cookie).toBe('');
  });

  test('shows no text taken from the query', async () => {
    for (const done of ['Call+this+number', 'constructor'])
      expect((await gateway.send(`/auth/sign-in?done=${done}`)).text).not.toContain('role="status"');
  });

  test('replaces a device cookie that it did not make', async () => {
    const { cookies } = await submit({}, { cookie: 'gatehouse.device=j:{"a":1}' });
    expect(cookies[2]).toMatch(/^gatehouse\.device=[\da-f]{32}; .*HttpOnly; SameSite=Lax$/);
  });

  test('is reached over https behind a load balancer that terminates TLS', async () => {
    const site = await startGateway({ publicUrl: 'https://app.test' });
    const reply = await site.send('/x', { headers: { accept: 'text/html', host: 'app.test' } });
    expect(reply.headers.location).toBe('https://app.test/auth/sign-in?next=%2Fx');
  });
});

test('no page has the same path as an API endpoint', async () => {
  const taken = ENDPOINTS.map(({ path }) => path);
  expect((await loadPages()).filter(({ path }) => taken.includes(path))).toEqual([]);
  expect(taken.filter((path) => /^\/(account|console|second-factor|assets|oidc)\b/.test(path))).toEqual([]);
});

describeWith(['chromium'], 'in a browser without JavaScript', () => {
  let chromium, site;
  beforeAll(async () => {
    chromium = await startChromium();
    site = await startGateway({
      roles: { watched: {} },
      signIn: { pin: true, verifyNewDevices: ['watched'] },
    });
  }, 90_000);

  const DESTINATION = '/app?a=1&b=x%26y';

  async function arrive() {
    const page = await openTab(chromium, { javaScriptEnabled: false });
    await page.goto(site.url + DESTINATION);
    return page;
  }

  async function expectArrival(page, headers) {
    expect(page.url()).toBe(site.url + DESTINATION);
    expect(await echoedHeaders(page)).toMatchObject(headers);
  }

  test('a PIN signs in', async () => {
    const { id, username } = await site.addUser({ pin: '4711' });
    const page = await arrive();
    await press(page, 'Use a PIN');
    await press(page, 'Sign in', { username, pin: '0000' });
    await press(page, 'Sign in', { pin: '4711' });
    await expectArrival(page, { 'x-user-id': id });
  });

  test('a second factor and then a mailed code are asked for, and the device is known afterwards', async () => {
    const user = await site.addUser({ email: 'watched@example.com' });
    const { secret, recoveryCodes } = await enrolApp(site, await site.signIn(user));
    await (
      await site.signIn()
    ).post(`/auth/admin/users/${user.id}`, { roles: ['watched'] }, { method: 'PATCH' });
    const page = await arrive();
    await submitSignIn(page, user.email, PASSWORD);
    await press(page, 'Verify', { code: 'wrong' });
    expect([await readAlert(page), await page.context().cookies()]).toEqual([
      expect.stringContaining('wrong'),
      [],
    ]);
    await press(page, 'Verify', { code: nextAppCode(site, secret) });
    expect([await readHeading(page), await page.inputValue('[name=code]')]).toEqual([
      'Check your e-mail',
      '',
    ]);
    await press(page, 'Verify', { code: 'wrong' });
    await press(page, 'Verify', { code: await takeMailedCode(site) });
    await expectArrival(page, { 'x-user-id': user.id });

    await page.goto(`${site.url}/auth/sign-out?next=${encodeURIComponent(DESTINATION)}`);
    await press(page, 'Sign out');
    await submitSignIn(page, user.email, PASSWORD);
    await page.click('summary');
    await press(page, 'Use this code', { recoveryCode: recoveryCodes[0] });
    await expectArrival(page, { 'x-user-id': user.id });
  });

  test('a visitor is sent to sign in, corrects a mistake and comes back', async () => {
    const page = await openTab(chromium, { javaScriptEnabled: false });
    // Not localhost, so the browser sends Origin and no Sec-Fetch-Site, as on any plain-HTTP site.
    const address = `${gateway.url.replace('127.0.0.1', 'app.test')}/app?a=1&b=x%26y`;
    await page.goto(address);
    await submitSignIn(page, 'root', 'wrong');
    expect(await page.getByRole('alert').textContent()).toContain('not right');
    await submitSignIn(page, 'root', ROOT_KEY);
    expect(page.url()).toBe(address);
    expect(await page.textContent('pre')).toContain('"x-user-id":"root"');
  });
});
