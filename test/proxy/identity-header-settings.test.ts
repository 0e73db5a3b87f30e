import { decodeJwt } from 'jose';
import { stringify } from 'yaml';
import { createVerifier } from '../../src/upstream/index.js';
import { expectOneProblem, load, configProblems } from '../support/config-files.ts';
import { startGateway, TRANSPORTS } from '../support/gateway.ts';
import { startUpstream } from '../support/http.ts';
import { startNginx } from '../support/nginx.ts';
import { describeWith } from '../support/programs.ts';
import { acceptWebSockets, connectWebSocket } from '../support/web-sockets.ts';

const withUpstream = (upstream, more = {}) =>
  stringify({
    upstreams: { app: { url: 'http://127.0.0.1:3000', ...upstream } },
    routes: [{ path: '/', upstream: 'app' }],
    ...more,
  });
const catalogue = (count) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, number) => [`warehouse.section-${number}.manage`, {}]),
  );
const QUESTION = { 'x-forwarded-method': 'GET', 'x-forwarded-host': 'app.test', 'x-forwarded-uri': '/asked' };

describe('names in identityHeaders', () => {
  test.each(['X.User.Id', 'x_user.assertion', 'X~Forwarded+For', 'Content.Length'])(
    '%s is refused, since servers read it as a reserved name',
    (name) => {
      const problems = configProblems(withUpstream({ identityHeaders: { [name]: 'email' } }));
      expect(problems).toMatchObject([{ fix: expect.stringContaining('choose another name') }]);
    },
  );

  test('two that differ only in punctuation are refused', () => {
    const problems = configProblems(
      withUpstream({ identityHeaders: { 'App-User': 'id', 'App.User': 'email' } }),
    );
    expect(problems).toMatchObject([{ cause: 'this is the same header as App-User' }]);
  });
});

describe.each(TRANSPORTS)('encoding: utf-8 through %s', (transport) => {
  test('sends plain UTF-8 with requests, uploads, handshakes and forward auth', async () => {
    const upstream = await startUpstream();
    const sockets = acceptWebSockets(upstream);
    const identityHeaders = {
      'X-Fullname': { from: 'name', encoding: 'utf-8' },
    };
    const gateway = await startGateway({
      trustedProxies: ['127.0.0.1'],
      upstreams: { app: { url: upstream.url, transport, identityHeaders } },
    });
    const name = 'Eva Núñez 李, 100%';
    const browser = await gateway.signIn(await gateway.addUser({ name }));
    await connectWebSocket(browser);
    for (const headers of [
      (await browser.send('/')).body.headers,
      (await browser.send('/', { body: 'text' })).body.headers,
      sockets.handshakes[0].headers,
      (await browser.send('/auth/verify', { headers: QUESTION })).headers,
    ]) {
      expect(Buffer.from(headers['x-fullname'], 'latin1').toString()).toBe(name);
      expect(headers['x-user-name']).toBe('Eva N%C3%BA%C3%B1ez %E6%9D%8E, 100%25');
    }
  });
});

describe('the assertion setting', () => {
  const permissions = catalogue(300);

  test('leaves out claims or the whole assertion, for that upstream or route alone', async () => {
    const { url } = await startUpstream();
    const gateway = await startGateway({
      trustedProxies: ['127.0.0.1'],
      upstreams: {
        whole: { url },
        less: { url, assertion: { omit: ['permissions', 'username'] } },
        none: { url, assertion: false },
      },
      routes: [
        ...['whole', 'less', 'none'].map((upstream) => ({ path: `/${upstream}`, upstream })),
        { path: '/asked', assertion: false },
      ],
    });
    const root = await gateway.signIn();
    const seenAt = async (path) => (await root.send(path, { headers: { 'x-user-assertion': 'mine' } })).body;
    const claimsAt = async (path) => Object.keys(decodeJwt((await seenAt(path)).headers['x-user-assertion']));
    const kept = await claimsAt('/less');
    expect((await claimsAt('/whole')).filter((claim) => !kept.includes(claim))).toEqual([
      'username',
      'permissions',
    ]);

    const verify = createVerifier({
      issuer: gateway.url.replace('127.0.0.1', 'localhost'),
      audience: 'less',
      keysUrl: `${gateway.url}/auth/jwks.json`,
    });
    expect(await verify(await seenAt('/less'))).toMatchObject({
      id: 'root',
      roles: ['admin'],
      permissions: [],
    });
    for (const { headers } of [await seenAt('/none'), await root.send('/auth/verify', { headers: QUESTION })])
      expect([headers['x-user-id'], headers['x-user-assertion']]).toEqual(['root', undefined]);
  });

  test('cannot omit a claim that verification needs, or be set on a route with an upstream', () => {
    expectOneProblem(
      configProblems(withUpstream({ assertion: { omit: ['exp'] } })),
      'upstreams.app.assertion.omit[0]',
      'not valid',
    );
    const routes = [{ path: '/', upstream: 'app', assertion: false }];
    expectOneProblem(
      configProblems(withUpstream({}, { routes })),
      'routes[0].assertion',
      'move it to the upstream',
    );
  });

  test('check warns of a header that would exceed 8 KB, until the setting shortens it', () => {
    const warnings = (upstream, more?) => load(withUpstream(upstream, { permissions, ...more })).warnings;
    expect(warnings({})).toEqual([expect.stringMatching(/upstreams\.app\.assertion.*305 permissions.*omit/)]);
    expect(warnings({ assertion: { omit: ['email'] } })).toHaveLength(1);
    expect(warnings({ assertion: false, identityHeaders: { 'X-Rights': 'permissions' } })).toEqual([
      expect.stringContaining('X-Rights'),
    ]);
    expect(warnings({}, { trustedProxies: ['10.0.0.1'], routes: [{ path: '/' }] })).toEqual([
      expect.stringContaining('routes[0].assertion'),
    ]);
    for (const assertion of [false, true, { omit: ['permissions'] }])
      expect(warnings({ assertion })).toEqual([]);
    expect(warnings({}, { routes: [{ path: '/', upstream: 'app', access: 'public' }] })).toEqual([]);
  });

  describeWith(['nginx'], 'with a default nginx as the upstream', () => {
    test('an administrator is refused only where check has warned', async () => {
      const url = await startNginx('return 200;');
      for (const [count, assertion, status, warnings] of [
        [300, undefined, 400, 1],
        [300, { omit: ['permissions'] }, 200, 0],
        [300, false, 200, 0],
        [170, undefined, 200, 0],
      ]) {
        const gateway = await startGateway({
          permissions: catalogue(count),
          upstreams: { app: { url, assertion } },
        });
        expect((await (await gateway.signIn()).send('/')).status).toBe(status);
        expect(gateway.logs.filter(({ message }) => message.includes('8 KB'))).toHaveLength(warnings);
      }
    });
  });
});
