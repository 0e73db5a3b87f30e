import { createLocalJWKSet, decodeJwt, jwtVerify } from 'jose';
import { join } from 'node:path';
import Database from 'libsql';
import { bearer, MINUTE, SECOND, SECRET, startGateway } from '../../support/gateway.ts';

const issuer = 'http://app.example.test';
const NEW_SECRET = 'another secret for the tests, also long enough';
const start = (settings) =>
  startGateway({
    publicUrl: issuer,
    secret: SECRET,
    roles: { clerk: { permissions: ['orders.read'] } },
    ...settings,
  });

const assertionFor = async (browser) => (await browser.send('/')).body.headers['x-user-assertion'];
const keysOf = async (gateway) => (await gateway.send('/auth/jwks.json')).body;

async function verify(gateway, assertion) {
  const options = {
    issuer,
    audience: 'app',
    algorithms: ['ES256'],
    currentDate: new Date(gateway.clock.now()),
  };
  return (await jwtVerify(assertion, createLocalJWKSet(await keysOf(gateway)), options)).payload;
}

test('an assertion verifies with jose, and its claims are the user’s identity', async () => {
  const gateway = await start();
  const fields = { email: 'zoe@example.com', name: 'Zoë 测试', roles: ['clerk'], attributes: { desk: 7 } };
  const user = await gateway.addUser(fields);
  const { headers } = (await (await gateway.signIn(user)).send('/')).body;
  const iat = gateway.clock.now() / SECOND;
  expect(await verify(gateway, headers['x-user-assertion'])).toEqual({
    ...fields,
    iss: issuer,
    aud: 'app',
    sub: user.id,
    sid: headers['x-user-session'],
    iat,
    exp: iat + 300,
    number: user.number,
    username: user.username,
    role: 'clerk',
    permissions: ['orders.read'],
  });
});

test('the published keys have no private part, and an assertion signs nobody in', async () => {
  const gateway = await start();
  const { keys } = await keysOf(gateway);
  expect(keys.map((key) => Object.keys(key).sort())).toEqual([['alg', 'crv', 'kid', 'kty', 'use', 'x', 'y']]);
  const assertion = await assertionFor(await gateway.signIn());
  expect((await gateway.send('/', bearer(assertion))).status).toBe(401);
  expect((await gateway.send('/', { headers: { cookie: `accessToken=${assertion}` } })).status).toBe(401);
});

test('an assertion verifies across a change of secret, until the old secret is dropped', async () => {
  const before = await start();
  const old = await assertionFor(await before.signIn());
  const [during, after] = [
    await start({ secret: [NEW_SECRET, SECRET] }),
    await start({ secret: NEW_SECRET }),
  ];
  const fresh = await assertionFor(await during.signIn());

  expect((await verify(during, old)).sub).toBe('root');
  expect((await verify(during, fresh)).sub).toBe('root');
  expect((await verify(after, fresh)).sub).toBe('root');
  await expect(verify(after, old)).rejects.toMatchObject({ code: 'ERR_JWKS_NO_MATCHING_KEY' });
});

// ECDSA signatures are random, so equal assertions were signed once.
test('an assertion is reused across cache renewals and refreshes, and replaced a minute before it expires', async () => {
  const gateway = await start({ session: { accessTtl: '1m' } });
  const browser = await gateway.signIn();
  const seen = new Set();
  for (let elapsed = 0; elapsed < 10 * MINUTE; elapsed += 20 * SECOND) {
    const assertion = await assertionFor(browser);
    seen.add(assertion);
    expect(decodeJwt(assertion).exp * SECOND - gateway.clock.now()).toBeGreaterThanOrEqual(MINUTE);
    gateway.clock.advance(20 * SECOND);
  }
  expect(seen.size).toBe(3);
});

test('an assertion is replaced when the user changes', async () => {
  const gateway = await start();
  const user = await gateway.addUser({ name: 'Before' });
  const browser = await gateway.signIn(user);
  expect(decodeJwt(await assertionFor(browser)).name).toBe('Before');

  // The change is made as another process would make it, so the gateway must notice it without being notified.
  const database = new Database(join(gateway.settings.dataDir, 'gatehouse.db'), { timeout: 5000 });
  database.prepare("update users set name = 'After', revision = revision + 1 where id = ?").run(user.id);
  database.close();
  gateway.clock.advance(5 * SECOND);
  expect((await verify(gateway, await assertionFor(browser))).name).toBe('After');
});
