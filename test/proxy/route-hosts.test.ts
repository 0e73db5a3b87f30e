import { startChromium, submitSignIn } from '../support/chromium.ts';
import { ROOT_KEY, startGateway } from '../support/gateway.ts';
import { describeWith, freePort } from '../support/programs.ts';

const HOSTS = ['one.example.test', 'two.example.test'];

describeWith(['chromium'], 'sign-in on the hosts of proxied routes', () => {
  let chromium;
  beforeAll(async () => {
    chromium = await startChromium();
  }, 90_000);

  async function start(cookies) {
    const port = await freePort();
    await startGateway(
      {
        listen: `127.0.0.1:${port}`,
        publicUrl: `http://auth.example.test:${port}`,
        routes: HOSTS.map((host) => ({ host, path: '/', upstream: 'app' })),
        cookies,
      },
      { clock: Date },
    );
    const addresses = HOSTS.map((host) => `http://${host}:${port}/page?a=1&b=x%26y`);
    return { page: await chromium.newPage(), addresses };
  }

  async function signInAt(page, hostname) {
    expect(new URL(page.url())).toMatchObject({ hostname, pathname: '/auth/sign-in' });
    await submitSignIn(page, 'root', ROOT_KEY);
  }

  async function expectSignedInAt(page, address) {
    expect(page.url()).toBe(address);
    expect(await page.textContent('body')).toContain('"x-user-id":"root"');
  }

  test('without cookies.domain, each host has its own sign-in page', async () => {
    const { page, addresses } = await start({});
    for (const address of addresses) {
      await page.goto(address);
      await signInAt(page, new URL(address).hostname);
      await expectSignedInAt(page, address);
    }
  }, 60_000);

  test('with cookies.domain, the sign-in page at publicUrl serves every host', async () => {
    const { page, addresses } = await start({ domain: 'example.test' });
    await page.goto(addresses[0]);
    await signInAt(page, 'auth.example.test');
    await expectSignedInAt(page, addresses[0]);
    await page.goto(addresses[1]);
    await expectSignedInAt(page, addresses[1]);
  }, 60_000);
});
