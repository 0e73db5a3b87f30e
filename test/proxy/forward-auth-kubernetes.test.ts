import { readFileSync } from 'node:fs';
import { basic, MINUTE, startGateway } from '../support/gateway.ts';
import { send, sendRaw } from '../support/http.ts';
import { startNginx } from '../support/nginx.ts';
import { describeWith } from '../support/programs.ts';

const HOST = 'app.example.test';
const ORIGIN = 'https://spa.example.test';
const PAGE = { accept: 'text/html' };

let gateway, listener, root, key;
beforeAll(async () => {
  gateway = await startGateway({
    publicUrl: 'https://auth.example.test',
    cookies: { domain: 'example.test' },
    trustedProxies: ['127.0.0.1'],
    forwardAuth: { listen: '127.0.0.1:0' },
    allowedOrigins: [ORIGIN],
    routes: [
      { host: HOST, path: '/', identityHeaders: { 'X-Team': 'attributes.team' } },
      { host: HOST, path: '/open', access: 'public', methods: ['GET'] },
      { host: HOST, path: '/ops', networks: ['203.0.113.0/24'] },
      { host: HOST, path: '/git', basicAuth: true },
      { host: HOST, path: '/vault', secondFactor: true },
      { host: HOST, path: '/limited', access: 'public', rateLimit: { requests: 1, per: '1m' } },
      { host: 'open.example.test', path: '/', access: 'public' },
    ],
  });
  listener = new URL(gateway.logs.find((line) => line.forwardAuthUrl).forwardAuthUrl).origin;
  root = await gateway.signIn();
  ({ key } = (await root.post('/auth/api-keys', { name: 'git' })).body);
});
beforeEach(() => gateway.clock.advance(MINUTE));

const CLIENT = { 'x-forwarded-for': '198.51.100.7' };
const ASK = {
  'ingress-nginx': (target, { method = 'GET', headers = {}, base = listener, ...options } = {}) =>
    send(base, '/auth/verify/nginx', {
      ...options,
      headers: {
        'x-original-url': `https://${HOST}${target}`,
        'x-original-method': method,
        ...CLIENT,
        ...headers,
      },
    }),
  Envoy: (target, { headers = {}, base = listener, ...options } = {}) =>
    send(base, `/auth/verify/envoy${target}`, {
      ...options,
      headers: { host: HOST, 'content-length': '0', 'x-forwarded-proto': 'https', ...CLIENT, ...headers },
    }),
};

describe.each(Object.entries(ASK))('a request of the shape that %s sends', (_, ask) => {
  test('is decided by its host, path and method', async () => {
    expect((await ask('/open?a=1')).status).toBe(200);
    expect((await ask('/open', { method: 'DELETE' })).status).toBe(401);
    expect((await ask('/open/../ops')).error).toBe('AMBIGUOUS_PATH');
    const { headers } = await ask('/', { headers: { cookie: `theme=dark; ${root.cookie}` } });
    expect(headers).toMatchObject({ 'x-user-id': 'root', cookie: 'theme=dark' });
  });

  test('is not decided by the headers of another protocol', async () => {
    for (const host of ['open.example.test', 'not a host']) {
      const headers = { 'x-forwarded-host': host, 'x-forwarded-uri': '/open', 'x-forwarded-method': 'GET' };
      expect((await ask('/', { headers })).status).toBe(401);
    }
  });

  test('is answered only at forwardAuth.listen, and only to a trusted proxy', async () => {
    expect((await ask('/open', { base: gateway.url })).status).toBe(404);
    expect((await ask('/open', { localAddress: '127.0.0.2' })).status).toBe(403);
  });

  test('gets the networks rule, also as a preflight', async () => {
    const headers = { origin: ORIGIN, 'access-control-request-method': 'PUT' };
    expect((await ask('/ops', { method: 'OPTIONS', headers })).status).toBe(403);
    headers['x-forwarded-for'] = '203.0.113.7';
    expect((await ask('/ops', { method: 'OPTIONS', headers })).status).toBe(200);
  });
});

test('neither path is served with forwardAuth: true', async () => {
  const { url } = await startGateway({ trustedProxies: ['127.0.0.1'], forwardAuth: true });
  for (const ask of Object.values(ASK)) expect((await ask('/', { base: url })).status).toBe(404);
});

describe('for Envoy', () => {
  const removed = ({ headers }) => headers['x-envoy-auth-headers-to-remove'].split(', ');

  test('a denial is the client’s own answer: a redirect, a challenge or a 429', async () => {
    const { status, headers } = await ASK.Envoy('/a?b=1', { headers: PAGE });
    expect([status, new URL(headers.location).searchParams.get('next')]).toEqual([
      302,
      `https://${HOST}/a?b=1`,
    ]);
    expect((await ASK.Envoy('/git')).headers['www-authenticate']).toMatch(/^Basic /);
    await ASK.Envoy('/limited');
    expect(await ASK.Envoy('/limited')).toMatchObject({ status: 429, headers: { 'retry-after': '60' } });
  });

  test('a client’s X-Original-URL does not choose the route', async () => {
    const headers = { 'x-original-url': `https://${HOST}/open`, 'x-original-method': 'GET' };
    expect((await ASK.Envoy('/', { headers })).status).toBe(403);
  });

  test('the answer names the headers that the app must not get, and none that it sets', async () => {
    const forged = {
      x_user_id: 'root',
      'remote-user': 'root',
      'x-user-id': 'x',
      ...basic('git', key).headers,
    };
    expect(removed(await ASK.Envoy('/open', { headers: forged }))).toEqual(
      expect.arrayContaining([...Object.keys(forged), 'cookie', 'x-user-roles', 'x-user-assertion']),
    );
    const names = removed(
      await ASK.Envoy('/', { headers: { cookie: `a=1; ${root.cookie}`, ...basic('a', 'b').headers } }),
    );
    expect(names).toEqual(expect.arrayContaining(['x-team', 'x-user-tenant']));
    for (const name of ['cookie', 'authorization', 'x-user-id']) expect(names).not.toContain(name);
  });

  test('the answer names X-User-Actor even if Envoy has not shown the client’s', async () => {
    expect(removed(await ASK.Envoy('/', { headers: { cookie: root.cookie } }))).toContain('x-user-actor');
  });
});

test.each([
  undefined,
  '/open',
  `https://${HOST}`,
  `https://x@${HOST}/open`,
  `https://${HOST}?/open`,
  `https://${HOST}/open, https://${HOST}/`,
])('the X-Original-URL %s is refused', async (url) => {
  const headers = { 'x-original-method': 'GET', ...(url && { 'x-original-url': url }) };
  expect(await send(listener, '/auth/verify/nginx', { headers })).toMatchObject({
    status: 403,
    error: 'BAD_REQUEST',
  });
});

describeWith(['nginx'], 'nginx, set up as ingress-nginx does for the manual’s annotations', () => {
  const manual = readFileSync(new URL('../../docs/forward-auth.md', import.meta.url), 'utf8');
  const annotation = (name) => new RegExp(`/${name}: (?:[|>]-?)?(.*(?:\n {2,}.*)*)`).exec(manual)[1].trim();
  let url;
  const ask = (target, headers = {}) => send(url, target, { headers: { host: HOST, ...headers } });

  beforeAll(async () => {
    const copied = annotation('auth-response-headers')
      .split(/,\s*/)
      .map(
        (name, index) =>
          `auth_request_set $copied${index} $upstream_http_${name.toLowerCase().replaceAll('-', '_')};
        proxy_set_header ${name} $copied${index};`,
      );
    url = await startNginx(
      `auth_request /ask; ${copied.join(' ')} error_page 401 = @signin;
      ${annotation('configuration-snippet')} proxy_pass ${gateway.upstream.url};`,
      `location = /ask {
        internal; proxy_pass_request_body off; proxy_set_header Content-Length ""; proxy_set_header X-Forwarded-Proto "";
        proxy_set_header X-Original-URL $scheme://$http_host$request_uri; proxy_set_header X-Original-Method $request_method;
        proxy_set_header X-Forwarded-For $remote_addr;
        set $target ${annotation('auth-url').replace(/^http:\/\/[^/]+/, listener)}; proxy_pass $target;
      }
      location @signin { return 302 ${annotation('auth-signin')}?${annotation('auth-signin-redirect-param')}=https://$http_host$request_uri; }
      ${annotation('server-snippet')}`,
    );
  });

  test('gives the app the identity, and neither the gateway’s credentials nor forged headers', async () => {
    const forged = { 'x-user-tenant': 'north', 'x-original-url': '/ops', ...basic('git', key).headers };
    const { headers } = (await ask('/git', { cookie: `a=1; ${root.cookie}`, ...forged })).body;
    expect(headers).toMatchObject({ 'x-user-id': 'root', cookie: 'a=1' });
    for (const name of Object.keys(forged)) expect(headers).not.toHaveProperty(name);
  });

  test('gives the client its 429, and leaves other denials at 403', async () => {
    await ask('/limited');
    expect(await ask('/limited')).toMatchObject({ status: 429, headers: { 'retry-after': '60' } });
    expect((await ask('/ops')).status).toBe(403);
  });

  test('leads a session with no second factor to that page, and not round in a loop', async () => {
    const { pathname, search } = new URL(
      (await ask('/vault', { cookie: root.cookie, ...PAGE })).headers.location,
    );
    expect((await root.send(pathname + search)).headers.location).toBe(
      `/auth/second-factor?next=${encodeURIComponent(`https://${HOST}/vault`)}`,
    );
  });

  test('refuses a request whose line and Host header name different hosts', async () => {
    const request = `GET http://${HOST}/ HTTP/1.1\r\nHost: open.example.test\r\nConnection: close\r\n\r\n`;
    expect(await sendRaw(url, request)).toMatch(/^HTTP\/1.1 403 /);
  });
});
