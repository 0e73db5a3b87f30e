import { navigate } from '../support/forms.ts';
import { MINUTE, startGateway } from '../support/gateway.ts';
import { startUpstream } from '../support/http.ts';
import { freePort } from '../support/programs.ts';

let gateway;

beforeAll(async () => {
  const own = await startUpstream((_request, response) => response.writeHead(404).end('its own'));
  gateway = await startGateway({
    upstreams: {
      own: { url: own.url },
      down: { url: `http://127.0.0.1:${await freePort()}` },
      slow: { url: (await startUpstream(() => {})).url, timeout: '50ms' },
    },
    routes: [
      { path: '/staff', roles: ['admin'], upstream: 'own' },
      ...['own', 'down', 'slow'].map((name) => ({ path: `/${name}`, upstream: name })),
    ],
  });
});

test.each([
  ['/staff', 403, 'FORBIDDEN', 'Sign in as someone else'],
  ['/auth/console', 403, 'FORBIDDEN', 'for administrators'],
  ['/nowhere', 404, 'NOT_FOUND', 'Page not found'],
  ['/auth/nowhere', 404, 'NOT_FOUND', 'Page not found'],
  ['/down', 502, 'UPSTREAM_UNAVAILABLE', 'Try again'],
  ['/slow', 504, 'UPSTREAM_TIMEOUT', 'Try again'],
])('%s gives a browser a page, and an API client JSON', async (path, status, code, words) => {
  const browser = await gateway.signIn(await gateway.addUser());
  const { headers, text, ...reply } = await navigate(browser, `${path}?q="><b>`);
  expect([reply.status, reply.error]).toEqual([status, code]);
  expect(headers).toMatchObject({
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': expect.stringMatching(/default-src 'none'.*frame-ancestors 'none'/),
    'cache-control': 'no-store',
  });
  expect(text).toContain(words);
  expect(text).toContain(headers['x-request-id']);
  expect(text).not.toMatch(/<b>|127\.0\.0\.1|the role/);
  expect((await browser.send(path)).body.code).toBe(code);
});

test("an error page carries a refresh's cookies", async () => {
  const browser = await gateway.signIn();
  gateway.clock.advance(6 * MINUTE);
  expect((await navigate(browser, '/down')).cookies).toHaveLength(2);
});

test("an upstream's own error passes unchanged", async () => {
  const { text, headers } = await navigate(await gateway.signIn(), '/own');
  expect([text, headers['content-security-policy']]).toEqual(['its own', undefined]);
});
