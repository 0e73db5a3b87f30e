// Tests that a visitor returns to the original URL after signing in.
import { randomBytes } from 'node:crypto';
import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  addAuthenticator,
  readHeading,
  openTab,
  press,
  startChromium,
  submitSignIn,
} from '../support/chromium.ts';
import { enrolApp, nextAppCode, takeMailedCode } from '../support/forms.ts';
import { PASSWORD, startGateway } from '../support/gateway.ts';
import { startUpstream } from '../support/http.ts';
import { CLIENT, startProvider } from '../support/oidc.ts';
import { describeWith, freePort, startProgram, tempDir } from '../support/programs.ts';

/** A proxy with nginx's own buffer sizes. */
function startNginx(port, upstream) {
  const folder = tempDir();
  // When root starts nginx, its workers run as another user.
  chmodSync(folder, 0o755);
  const paths = ['client_body', 'proxy', 'fastcgi', 'scgi', 'uwsgi'].map(
    (name) => `${name}_temp_path ${name};`,
  );
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; pid nginx.pid; error_log stderr; events {}
    http { access_log off; ${paths.join(' ')}
      server { listen 127.0.0.1:${port}; location / { proxy_pass ${upstream}; proxy_set_header Host $http_host; } } }`,
  );
  return startProgram('nginx', ['-p', folder, '-c', 'nginx.conf'], { port });
}

describeWith(['chromium', 'nginx'], 'behind a default nginx', () => {
  let chromium, gateway, provider, home;
  let people = 0;
  beforeAll(async () => {
    const port = await freePort();
    home = `http://localhost:${port}`;
    [chromium, provider] = await Promise.all([
      startChromium(),
      startProvider([`${home}/auth/oidc/corp/callback`]),
    ]);
    const app = await startUpstream((_request, response) =>
      response
        .setHeader('Content-Type', 'text/html')
        .end('<h1>The app</h1><form method="post" action="/save"><button>Save</button></form>'),
    );
    gateway = await startGateway({
      publicUrl: home,
      upstreams: { app: { url: app.url } },
      roles: { watched: {} },
      signIn: { pin: true, registration: { roles: [] }, verifyNewDevices: ['watched'] },
      providers: { corp: { issuer: provider.issuer, ...CLIENT, allow: 'everyone' } },
    });
    await startNginx(port, gateway.url);
  });

  /** Each function gets a tab that is on the sign-in page. */
  const METHODS = {
    async 'a password, after a typo'(page, user) {
      await submitSignIn(page, user.username, 'wrong');
      await page.getByRole('alert').waitFor();
      await page.reload();
      await submitSignIn(page, user.username, PASSWORD);
    },
    async 'a PIN'(page, { username }) {
      await press(page, 'Use a PIN');
      await press(page, 'Sign in', { username, pin: '4711' });
    },
    async 'a second factor and a device code'(page, user) {
      const { secret } = await enrolApp(gateway, await gateway.signIn(user));
      await (
        await gateway.signIn()
      ).post(`/auth/admin/users/${user.id}`, { roles: ['watched'] }, { method: 'PATCH' });
      await submitSignIn(page, user.username, PASSWORD);
      await press(page, 'Verify', { code: nextAppCode(gateway, secret) });
      await press(page, 'Verify', { code: await takeMailedCode(gateway) });
    },
    async 'a reset password'(page, { email }) {
      await press(page, 'Forgot it?');
      await press(page, 'Send a code', { email });
      await press(page, 'Change password', {
        code: await takeMailedCode(gateway),
        newPassword: `new ${PASSWORD}`,
      });
      await submitSignIn(page, email, `new ${PASSWORD}`);
    },
    async 'a new account'(page, { username }) {
      await press(page, 'Create an account');
      await press(page, 'Create account', { username: `friend-of-${username}`, password: PASSWORD });
    },
    async 'single sign-on'(page, { username }) {
      await press(page, 'Continue with corp');
      await press(page, 'Go on', { subject: username });
    },
    async 'a passkey'(page, user) {
      const signInPage = page.url();
      await addAuthenticator(page);
      await page.goto(`${home}/auth/account/passkeys/new`);
      await submitSignIn(page, user.username, PASSWORD);
      await press(page, 'Create a passkey');
      await press(page, 'Sign out');
      await page.goto(signInPage);
      await press(page, 'Use a passkey');
    },
  };

  async function expectReturn(address, method, options) {
    const user = await gateway.addUser({ email: `person-${++people}@example.com`, pin: '4711' });
    const page = await openTab(chromium, options);
    const failed = [];
    page.on('response', (response) => response.status() > 401 && failed.push(response.status()));
    await page.goto(home + address, { waitUntil: 'commit' });
    await page.waitForURL(/sign-in/);
    await METHODS[method](page, user);
    await page.getByText('The app').waitFor();
    expect([page.url(), failed]).toEqual([home + address, []]);
    await page.context().close();
  }

  test.each(Object.keys(METHODS))('the fragment of an address is kept by %s', (method) =>
    expectReturn('/#/orders/42?tab=a%20b', method),
  );

  const random = (length) => randomBytes(length).toString('base64url').slice(0, length);
  const LONG = {
    'random text': `/report?q=${random(2990)}`,
    'escapes, which escaping again would swell': `/report?q=${randomBytes(996).toString('hex').replace(/../g, '%$&')}`,
    'a link twice as long': `/report?q=${random(5990)}`,
  };

  describe.each(Object.keys(LONG))('a link of 3,000 bytes or more: %s', (kind) => {
    test('is restored in full after a password sign-in, without script', () =>
      expectReturn(LONG[kind], 'a password, after a typo', { javaScriptEnabled: false }));
    test('is restored in full after single sign-on, with its fragment', () =>
      expectReturn(`${LONG[kind]}#part`, 'single sign-on'));
  });

  test("an app's form that is sent after the session has ended gets a page that links back to the form", async () => {
    const { username } = await gateway.addUser();
    const page = await openTab(chromium);
    await page.goto(`${home}/orders/42/edit?a=1`);
    await submitSignIn(page, username, PASSWORD);
    await page.context().clearCookies();
    await press(page, 'Save');
    expect([await readHeading(page), await page.textContent('header')]).toEqual([
      'You are signed out',
      expect.stringContaining('The form was not sent'),
    ]);
    await press(page, 'Sign in');
    await submitSignIn(page, username, PASSWORD);
    expect(page.url()).toBe(`${home}/orders/42/edit?a=1`);
  });
});

describe('a POST that is refused', () => {
  let gateway;
  beforeAll(async () => {
    gateway = await startGateway({
      trustedProxies: ['127.0.0.1'],
      routes: [
        { path: '/', upstream: 'app' },
        { path: '/staff', roles: ['admin'], upstream: 'app' },
      ],
    });
  });

  const FORM = { accept: 'text/html', 'content-type': 'application/x-www-form-urlencoded' };

  test.each([
    ['a form over plain http', FORM, 'text/html'],
    ['an upload', { ...FORM, 'content-type': 'multipart/form-data; boundary=a' }, 'text/html'],
    [
      "a script's form",
      { ...FORM, 'sec-fetch-mode': 'cors', 'sec-fetch-dest': 'empty' },
      'application/problem+json',
    ],
    ['JSON', { ...FORM, 'content-type': 'application/json' }, 'application/problem+json'],
  ])('%s is answered with 401, in the type that it can use', async (_what, headers, type) => {
    const reply = await gateway.send('/save', { body: 'a=1', headers });
    expect([reply.status, reply.headers['content-type']]).toEqual([401, expect.stringContaining(type)]);
  });

  const asked = (uri, more) => ({
    headers: {
      'sec-fetch-mode': 'navigate',
      'x-forwarded-method': 'POST',
      'x-forwarded-host': 'app.test',
      'x-forwarded-uri': uri,
      ...more,
    },
  });

  test.each([
    ['http://app.test/orders/42?a=1', '/orders/42?a=1'],
    ['http://other.test/orders/42', '/'],
    ['http://app.test//other.test', '/'],
  ])('under forward auth, a POST from %s is redirected through sign-in to %s', async (referer, next) => {
    const reply = await gateway.send('/auth/verify?redirect=1', asked('/save', { referer }));
    expect([reply.status, reply.headers.location]).toEqual([
      302,
      `http://app.test/auth/sign-in?next=${encodeURIComponent(next)}`,
    ]);
  });

  test('under forward auth, a proxy that shows the error response is given a page', async () => {
    const browser = await gateway.signIn(await gateway.addUser());
    const reply = await browser.send('/auth/verify?redirect=1', asked('/staff'));
    expect([reply.status, reply.error, reply.text]).toEqual([
      403,
      'FORBIDDEN',
      expect.stringContaining('<h1>'),
    ]);
  });

  test("under forward auth, the redirect for a link of 3,000 bytes fits nginx's buffer", async () => {
    const uri = `/?${randomBytes(999).toString('hex').replace(/../g, '%$&')}`;
    const { rawHeaders, headers } = await gateway.send(
      '/auth/verify',
      asked(uri, { 'x-forwarded-method': 'GET' }),
    );
    expect(rawHeaders.join(': ').length).toBeLessThan(4000);
    const { pathname, search } = new URL(headers.location);
    expect((await gateway.send(pathname + search)).text).toContain(`name="next" value="${uri}"`);
  });
});

describe('an https publicUrl', () => {
  let gateway;
  beforeAll(async () => {
    gateway = await startGateway({ publicUrl: 'https://app.test' });
  });
  const open = (path, headers) => gateway.send(path, { headers: { accept: 'text/html', ...headers } });

  test.each([
    [{ host: 'nas.test:8080' }, 'https://app.test'],
    [{ host: 'nas.test' }, 'https://app.test'],
    [{ host: '127.0.0.1:8080', 'sec-fetch-mode': 'navigate' }, 'https://app.test'],
    [{ host: 'alias.test', 'x-forwarded-proto': 'https' }, 'https://alias.test'],
    [{ host: 'alias.test', 'sec-fetch-mode': 'navigate' }, 'https://alias.test'],
  ])('opened with %j redirects to %s', async (headers, origin) => {
    expect((await open('/x', headers)).headers.location).toBe(`${origin}/auth/sign-in?next=%2Fx`);
  });

  test('is named on a sign-in page that is open over plain http, and on no other', async () => {
    expect((await open('/auth/sign-in', { host: 'nas.test:8080' })).text).toMatch(
      /needs https.*href="https:\/\/app\.test\/auth\/sign-in"/,
    );
    expect((await open('/auth/sign-in', { host: 'app.test' })).text).not.toContain('needs https');
  });
});
