import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import express from 'express';
import { decodeJwt, decodeProtectedHeader, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { WebSocket, WebSocketServer } from 'ws';
import { authenticate, createVerifier } from '../../src/upstream/index.js';
import { MINUTE, SECOND, startGateway, testClock } from '../support/gateway.ts';
import { echo, send, startUpstream } from '../support/http.ts';
import { tempDir } from '../support/programs.ts';

const carrying = (assertion) => ({ headers: { 'x-user-assertion': assertion } });
const INVALID = { code: 'ASSERTION_INVALID', status: 401 };
const UNAVAILABLE = { code: 'KEYS_UNAVAILABLE', status: 503 };

async function startSigner() {
  const gateway = await startGateway();
  const browser = await gateway.signIn();
  const assertion = (await browser.send('/')).body.headers['x-user-assertion'];
  const jwks = (await gateway.send('/auth/jwks.json')).text;
  return { gateway, browser, assertion, jwks, issuer: decodeJwt(assertion).iss };
}

let gateway, browser, assertion, jwks, issuer;
beforeAll(async () => {
  ({ gateway, browser, assertion, jwks, issuer } = await startSigner());
});
afterEach(() => void (gateway.upstream.handler = echo));

function serveApp(options) {
  gateway.upstream.handler = express()
    .use(authenticate({ issuer, audience: 'app', ...options }))
    .use((request, response) => response.json({ user: request.user }));
  return (options?) => send(gateway.upstream.url, '/', options);
}

describe('the middleware', () => {
  test('sets req.user on a request that came through the gateway', async () => {
    serveApp();
    const { sid } = decodeJwt(assertion);
    const { user } = (await browser.send('/')).body;
    expect(user).toMatchObject({ id: 'root', username: 'root', roles: expect.any(Array), session: sid });
    expect(user).not.toHaveProperty('iss');
  });

  test('rejects a request that bypassed the gateway', async () => {
    const reply = await serveApp()({ headers: { 'x-user-id': 'root' } });
    expect(reply).toMatchObject({ status: 401, body: { code: 'ASSERTION_MISSING' } });
  });

  test('when optional, passes an anonymous request but not an invalid assertion', async () => {
    const direct = serveApp({ optional: true });
    expect((await direct({ headers: { 'x-user-id': 'root' } })).body).toEqual({});
    expect((await direct(carrying(assertion))).body.user.id).toBe('root');
    expect((await direct(carrying('junk'))).body).toMatchObject(INVALID);
  });

  test.each([false, true])(
    'answers 503 when the keys do not come in time (optional: %s)',
    async (optional) => {
      const silent = await startUpstream(() => {});
      const reply = await serveApp({ keysUrl: silent.url, timeout: 50, optional })(carrying(assertion));
      expect(reply).toMatchObject({ status: 503, body: UNAVAILABLE, headers: { 'retry-after': '1' } });
    },
  );
});

describe('the verifier', () => {
  const verifier = (options) => createVerifier({ issuer, audience: 'app', ...options });

  test('accepts a WebSocket upgrade request', async () => {
    const verify = verifier({ issuer: `${issuer}/` });
    const { server, url } = await startUpstream();
    new WebSocketServer({ server }).on('connection', async (socket, request) => {
      socket.close(1000, (await verify(request)).id);
    });
    const [, reason] = await once(new WebSocket(url, carrying(assertion)), 'close');
    expect(String(reason)).toBe('root');
  });

  test('refuses another audience, another issuer and an expired assertion', async () => {
    for (const options of [
      { audience: 'other' },
      { issuer: 'http://other.test', keysUrl: `${gateway.url}/auth/jwks.json` },
      { clock: { now: () => gateway.clock.now() + 6 * MINUTE } },
    ]) {
      await expect(verifier(options)(carrying(assertion))).rejects.toMatchObject(INVALID);
    }
  });

  test('refuses what the gateway did not sign as an assertion', async () => {
    const [claims, header] = [decodeJwt(assertion), decodeProtectedHeader(assertion)];
    const verify = verifier();
    for (const forged of [
      await new SignJWT(claims).setProtectedHeader(header).sign((await generateKeyPair('ES256')).privateKey),
      await new SignJWT(claims)
        .setProtectedHeader({ ...header, alg: 'HS256' })
        .sign(new TextEncoder().encode(jwks)),
      new UnsecuredJWT(claims).encode(),
      browser.value('accessToken'),
      `${assertion}, ${assertion}`,
    ]) {
      await expect(verify(carrying(forged))).rejects.toMatchObject(INVALID);
    }
  });

  test('caches the keys, and fetches them again for an unknown id at most once a second', async () => {
    const [next, clock] = [await startSigner(), testClock()];
    let published = jwks;
    const keys = await startUpstream((_request, response) => response.end(published));
    const verify = verifier({ issuer: next.issuer, keysUrl: keys.url, clock });
    const attempts = () => Promise.allSettled([1, 2, 3].map(() => verify(carrying(next.assertion))));

    expect([...(await attempts()), ...(await attempts())]).toMatchObject(Array(6).fill({ reason: INVALID }));
    expect(keys.requests).toHaveLength(1);

    published = next.jwks;
    for (const wait of [SECOND, MINUTE]) {
      clock.advance(wait);
      expect(await attempts()).toMatchObject(Array(3).fill({ value: { id: 'root' } }));
      expect(keys.requests).toHaveLength(2);
    }
  });

  test('stops trusting a key that is no longer published', async () => {
    let now = gateway.clock.now() - 4 * MINUTE;
    const keys = await startUpstream((_request, response) => response.end(jwks));
    const verify = verifier({ keysUrl: keys.url, clock: { now: () => now } });
    expect((await verify(carrying(assertion))).id).toBe('root');
    keys.handler = (_request, response) => response.end('{"keys":[]}');
    now += 5 * MINUTE;
    await expect(verify(carrying(assertion))).rejects.toMatchObject(INVALID);
  });

  test.each([
    ['an error', (response) => response.writeHead(500).end()],
    ['a page', (response) => response.end('<html>')],
    ['other JSON', (response) => response.end('{}')],
    [
      'a redirect',
      (response) => response.writeHead(302, { location: `${gateway.url}/auth/jwks.json` }).end(),
    ],
    ['a reset', (response) => response.destroy()],
  ])('%s in place of the keys causes a 503, until the keys are served again', async (_name, answer) => {
    const clock = testClock();
    const keys = await startUpstream((_request, response) => answer(response));
    const verify = verifier({ keysUrl: keys.url, clock });
    await expect(verify(carrying(assertion))).rejects.toMatchObject(UNAVAILABLE);
    await expect(verify(carrying(assertion))).rejects.toMatchObject(UNAVAILABLE);
    expect(keys.requests).toHaveLength(1);
    keys.handler = (_request, response) => response.end(jwks);
    clock.advance(SECOND);
    expect((await verify(carrying(assertion))).id).toBe('root');
  });

  test.each([
    ['issuer', undefined],
    ['issuer', 'app.example.com'],
    ['audience', undefined],
    ['audience', ''],
    ['keysUrl', 'keys.json'],
    ['timeout', 0],
    ['optional', 'false'],
  ])('refuses %s: %j at once', (name, value) => {
    expect(() => verifier({ [name]: value })).toThrow(`\`${name}\` must be`);
  });
});

test('gatehouse/upstream compiles and runs with none of the rest of the package', async () => {
  const checkout = fileURLToPath(new URL('../..', import.meta.url));
  const project = tempDir();
  for (const part of ['package.json', 'dist/upstream']) {
    cpSync(join(checkout, part), join(project, 'node_modules/gatehouse', part), { recursive: true });
  }
  mkdirSync(join(project, 'node_modules/@types'));
  for (const name of ['jose', '@types/node', '@types/express']) {
    symlinkSync(join(checkout, 'node_modules', name), join(project, 'node_modules', name));
  }
  writeFileSync(
    join(project, 'service.mts'),
    `import type { Request, RequestHandler } from 'express';
    import * as upstream from 'gatehouse/upstream';
    const options = { issuer: 'https://app.example.test', audience: 'app' };
    export const handler: RequestHandler = upstream.authenticate(options);
    export const roles = (request: Request): string[] | undefined => request.user?.roles;
    export const id = async (request: Request) => (await upstream.createVerifier(options)(request)).id;
    // @ts-expect-error This would compile if the user's type had fallen back to any.
    export const wrong = (request: Request) => request.user?.password;
    console.log(Object.keys(upstream).join());`,
  );
  const run = (...args) => promisify(execFile)(process.execPath, args, { cwd: project });
  const tsc = join(checkout, 'node_modules/typescript/bin/tsc');
  await run(tsc, '--strict', '--skipLibCheck', '--module', 'nodenext', '--types', 'node', 'service.mts');
  expect((await run('service.mjs')).stdout).toBe('VerificationError,authenticate,createVerifier\n');
}, 90_000);
