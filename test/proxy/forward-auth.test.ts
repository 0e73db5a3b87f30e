import { decodeJwt } from 'jose';
import { bearer, MINUTE, startGateway } from '../support/gateway.ts';

const routes = [
  { path: '/' },
  { path: '/', methods: ['DELETE'], roles: ['admin'] },
  { path: '/admin', roles: ['admin'] },
  { path: '/public', access: 'public' },
  { path: '/optional', access: 'optional' },
  { path: '/named', audience: 'wiki', identityHeaders: { 'Remote-User': 'username' } },
  { path: '/proxied', upstream: 'app' },
  { host: 'ops.example.test', path: '/only' },
];

function question(uri, headers = {}) {
  const all = {
    'x-forwarded-method': 'GET',
    'x-forwarded-proto': 'https',
    'x-forwarded-host': 'ops.example.test',
    'x-forwarded-uri': uri,
    ...headers,
  };
  return { headers: Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined)) };
}

let gateway, user, browser;
const ask = (uri, headers) => browser.send('/auth/verify', question(uri, headers));

beforeAll(async () => {
  gateway = await startGateway({
    routes,
    publicUrl: 'https://auth.example.test',
    trustedProxies: ['127.0.0.1'],
  });
  user = await gateway.addUser();
});
beforeEach(async () => {
  browser = await gateway.signIn(user);
});

test.each(['GET', 'HEAD', 'POST', 'PUT', 'OPTIONS'])(
  'a forward-auth request with %s gets the identity',
  async (method) => {
    const reply = await browser.send('/auth/verify', { ...question('/'), method });
    expect(reply.status).toBe(200);
    expect(reply.headers).toMatchObject({
      'x-user-id': user.id,
      'cache-control': 'no-store',
      'x-gatehouse-cookie': '',
    });
    expect(reply.cookies).toEqual([]);
  },
);

test("the forward-auth response holds the app's credentials and none of the gateway's", async () => {
  const { headers } = await ask('/', {
    cookie: `a=1; ${browser.cookie}; b=2`,
    authorization: 'Bearer theirs',
  });
  expect(headers).toMatchObject({
    'x-gatehouse-cookie': 'a=1; b=2',
    cookie: 'a=1; b=2',
    authorization: 'Bearer theirs',
  });

  const { accessToken } = await gateway.tokens(user);
  const reply = await gateway.send('/auth/verify', question('/', bearer(accessToken).headers));
  expect(reply.headers['x-user-id']).toBe(user.id);
  expect(reply.rawHeaders.join()).not.toContain(accessToken);
});

test('a public route, and an anonymous request on an optional one, pass with no identity', async () => {
  for (const reply of [await ask('/public'), await gateway.send('/auth/verify', question('/optional'))]) {
    expect(reply.status).toBe(200);
    expect(Object.keys(reply.headers).filter((name) => name.startsWith('x-user-'))).toEqual([]);
  }
});

test.each([
  ['/named', 'wiki'],
  ['/proxied', 'app'],
  ['/only', 'ops.example.test'],
  ['/', 'https://auth.example.test'],
])('the audience at %s is %s', async (uri, audience) => {
  const { headers } = await ask(uri);
  expect(decodeJwt(headers['x-user-assertion']).aud).toBe(audience);
  expect(headers['remote-user']).toBe(uri === '/named' ? user.username : undefined);
});

test('only a navigation is told where to sign in, and is redirected only on request', async () => {
  const page = question('/a?b=x%26y', { accept: 'text/html' });
  const location = `https://ops.example.test/auth/sign-in?next=${encodeURIComponent('/a?b=x%26y')}`;
  expect(await gateway.send('/auth/verify', page)).toMatchObject({ status: 401, headers: { location } });
  expect(await gateway.send('/auth/verify?redirect=1', page)).toMatchObject({
    status: 302,
    headers: { location },
  });
  const script = await gateway.send('/auth/verify?redirect=1', question('/a'));
  expect([script.status, script.error, script.headers.location]).toEqual([401, 'UNAUTHENTICATED', undefined]);
});

test.each([
  ['FORBIDDEN', '/admin', {}],
  ['FORBIDDEN', '/', { 'x-forwarded-method': 'delete' }],
  ['AMBIGUOUS_PATH', '/public/../admin', {}],
  ['CROSS_SITE_REQUEST', '/', { 'x-forwarded-method': 'POST', 'sec-fetch-site': 'same-site' }],
  ['CROSS_SITE_REQUEST', '/', { 'sec-websocket-version': '13', origin: 'https://other.test' }],
  ['BAD_REQUEST', undefined, {}],
  ['BAD_REQUEST', 'https://ops.example.test/public', {}],
  ['BAD_REQUEST', ['/public', '/admin'], {}],
  ['BAD_REQUEST', '/', { 'x-forwarded-method': undefined }],
  ['BAD_REQUEST', '/', { 'x-forwarded-method': 'GET,DELETE' }],
  ['BAD_REQUEST', '/', { 'x-forwarded-host': undefined }],
  ['BAD_REQUEST', '/', { 'x-forwarded-host': 'other.test,ops.example.test' }],
])('%s gets 403: %j %j', async (error, uri, headers) => {
  const reply = await ask(uri, headers);
  expect(reply).toMatchObject({ status: 403, error, body: { status: 403 } });
  expect(reply.headers['x-user-id']).toBeUndefined();
});

test('a request that no route matches is a 403', async () => {
  const other = await startGateway({ routes: [{ path: '/only' }], trustedProxies: ['127.0.0.1'] });
  expect(await other.send('/auth/verify', question('/'))).toMatchObject({ status: 403, error: 'NOT_FOUND' });
});

test('a peer that is not a trusted proxy cannot use forward auth', async () => {
  const root = await (await startGateway()).signIn();
  expect(await root.send('/auth/verify', question('/'))).toMatchObject({ status: 403, error: 'FORBIDDEN' });
});

test('forward auth renews only the access cookie, so a proxy that loses cookies signs nobody out', async () => {
  for (let round = 0; round < 3; round++) {
    gateway.clock.advance(6 * MINUTE);
    const reply = await browser.copy().send('/auth/verify', question('/'));
    expect(reply.status).toBe(200);
    expect(reply.cookies).toEqual([expect.stringMatching(/^__Host-accessToken=/)]);
  }
});

test('a TRACE, which the app echoes to the client, gets no assertion', async () => {
  const { headers } = await ask('/', { 'x-forwarded-method': 'TRACE' });
  expect([headers['x-user-id'], headers['x-user-assertion']]).toEqual([user.id, undefined]);
});

test('a logout takes effect in forward auth at once', async () => {
  expect((await ask('/')).status).toBe(200);
  await browser.copy().post('/auth/logout');
  expect(await ask('/')).toMatchObject({ status: 401, error: 'SESSION_ENDED' });
});

describe('a CORS preflight', () => {
  const origin = 'https://spa.example.test';
  const preflight = (uri, headers?) =>
    question(uri, {
      origin,
      'x-forwarded-method': 'OPTIONS',
      'access-control-request-method': 'PUT',
      ...headers,
    });
  let cors;
  beforeAll(async () => {
    cors = await startGateway({
      trustedProxies: ['127.0.0.1'],
      allowedOrigins: [origin],
      routes: [{ path: '/api' }, { path: '/put-only', methods: ['PUT'], roles: ['admin'] }],
    });
  });

  test.each(['/api', '/put-only'])('from an allowed origin passes at %s, with no identity', async (uri) => {
    for (const client of [cors, await cors.signIn()]) {
      const { status, rawHeaders } = await client.send('/auth/verify', preflight(uri));
      expect(status).toBe(200);
      expect(rawHeaders.join()).not.toMatch(/x-user-|accessToken/i);
    }
  });

  test.each([
    [401, '/api', { origin: 'https://other.test' }],
    [401, '/api', { 'access-control-request-method': undefined }],
    [401, '/api', { 'x-forwarded-method': 'GET' }],
    [401, '/api', { 'x-http-method-override': 'DELETE' }],
    [401, '/api', { 'content-type': 'application/json' }],
    [401, '/api', { 'sec-websocket-version': '13' }],
    [403, '/elsewhere', {}],
    [403, '/api/../put-only', {}],
  ])('gets %i at %s with %j', async (status, uri, headers) => {
    expect((await cors.send('/auth/verify', preflight(uri, headers))).status).toBe(status);
  });
});
