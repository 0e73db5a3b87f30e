import { Browser } from './support/browser.ts';
import { startChromium, submitSignIn } from './support/chromium.ts';
import { ROOT_KEY, startGateway } from './support/gateway.ts';
import { describeWith } from './support/programs.ts';

let gateway;

beforeAll(async () => {
  gateway = await startGateway({ redirectOrigins: ['https://*.partner.test'] });
});

const submit = (fields, headers = {}, browser = new Browser(gateway.url)) =>
  browser.send('/auth/sign-in', {
    body: new URLSearchParams({ username: 'root', password: ROOT_KEY, ...fields }).toString(),
    headers: { 'content-type': 'application/x-www-form-urlencoded', ...headers },
  });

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
  ])('next=%j leads to %s', async (next, location) => {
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

  test('lets a visitor who is signed in go straight on', async () => {
    const reply = await (await gateway.signIn()).send('/auth/sign-in?next=/inbox');
    expect([reply.status, reply.headers.location]).toEqual([303, '/inbox']);
  });

  test('behind a balancer that ends TLS, the way there is https', async () => {
    const site = await startGateway({ publicUrl: 'https://app.test' });
    const reply = await site.send('/x', { headers: { accept: 'text/html', host: 'app.test' } });
    expect(reply.headers.location).toBe('https://app.test/auth/sign-in?next=%2Fx');
  });
});

describeWith(['chromium'], 'in a browser without JavaScript', () => {
  test('a visitor is sent to sign in, corrects a mistake and comes back', async () => {
    const context = await (await startChromium()).newContext({ javaScriptEnabled: false });
    const page = await context.newPage();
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
