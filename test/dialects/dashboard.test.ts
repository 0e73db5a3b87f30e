import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expectEnvelopeOnBadInput, expectReply, JWT, startDialect, TEXT } from '../support/dialects.ts';
import { DAY, describeStores, HOUR, PASSWORD, ROOT_KEY, startGateway } from '../support/gateway.ts';
import { tempDir } from '../support/programs.ts';

const TOKENS = { accessToken: JWT, expiresIn: 3600, tokenType: 'Bearer' };
const ROOT = { userId: 'ziri', email: 'ziri@ziri.local', role: 'admin', name: 'Administrator' };
const ALICE = { userId: 'user-123', email: 'alice@example.com', role: 'user', name: 'Alice' };
const BAD_REFRESH = { error: 'Invalid or expired refresh token', code: 'INVALID_REFRESH_TOKEN' };

describeStores('the dashboard dialect', (store) => {
  let gateway;
  const alice = async () => (await gateway.post('/login', { userId: 'user-123', password: PASSWORD })).body;

  beforeAll(async () => {
    gateway = await startDialect('dashboard', '/api/auth', store());
    await gateway.addUser({ username: 'user-123', email: ALICE.email, name: 'Alice', roles: ['user'] });
  });

  test.each([{ username: 'ziri' }, { email: 'Ziri@ziri.local', username: '' }])(
    'root signs in with %j and the root key',
    async (who) => {
      const reply = await gateway.post('/admin/login', { ...who, password: ROOT_KEY, deviceId: 'laptop' });
      expectReply(reply, 200, { ...TOKENS, refreshToken: JWT, user: ROOT });
      expect((await gateway.proxied(reply.body.accessToken, '/api/users')).body.headers['x-user-id']).toBe(
        'root',
      );
    },
  );

  test('a user signs in and reads their profile, but cannot use the admin login', async () => {
    const body = await alice();
    expect(body).toEqual({ ...TOKENS, refreshToken: JWT, user: ALICE });
    expectReply(await gateway.proxied(body.accessToken, '/api/me'), 200, ALICE);
    expect((await gateway.proxied(body.accessToken, '/api/me/keys')).body.url).toBe('/api/me/keys');
    expectReply(await gateway.proxied(undefined, '/api/me'), 401, { error: TEXT, code: 'UNAUTHENTICATED' });
    expectReply(await gateway.post('/admin/login', { username: 'user-123', password: PASSWORD }), 403, {
      error: TEXT,
      code: 'FORBIDDEN',
    });
  });

  test.each([
    ['/admin/login', 'username'],
    ['/login', 'userId'],
  ])('%s has the documented errors', async (path, field) => {
    const missing = { error: 'username/email and password are required', code: 'MISSING_CREDENTIALS' };
    for (const json of [{}, { password: 'x' }, { [field]: 'ziri' }, { [field]: '', password: '' }])
      expectReply(await gateway.post(path, json), 400, missing);
    const { id, username } = await gateway.addUser({ roles: ['admin'] });
    await (
      await gateway.signIn()
    ).send(`/auth/admin/users/${id}`, { method: 'PATCH', json: { disabled: true } });
    expectReply(await gateway.post(path, { [field]: username, password: 'wrong' }), 401, {
      error: 'Invalid username/email or password',
      code: 'INVALID_CREDENTIALS',
    });
    expectReply(await gateway.post(path, { [field]: username, password: PASSWORD }), 403, {
      error: 'Account is disabled',
      code: 'ACCOUNT_DISABLED',
    });
  });

  test('one refresh token is valid for 30 days, unless it is unused for 7', async () => {
    const [used, idle] = [await alice(), await alice()];
    gateway.clock.advance(HOUR);
    expectReply(await gateway.proxied(used.accessToken), 401, { error: TEXT, code: 'TOKEN_EXPIRED' });
    for (let round = 0; round < 4; round++) {
      gateway.clock.advance(6 * DAY);
      expectReply(await gateway.post('/refresh', used), 200, TOKENS);
    }
    expectReply(await gateway.post('/refresh', idle), 401, BAD_REFRESH);
    gateway.clock.advance(6 * DAY);
    expectReply(await gateway.post('/refresh', used), 401, BAD_REFRESH);
    expectReply(await gateway.post('/refresh'), 400, {
      error: 'refreshToken is required',
      code: 'MISSING_REFRESH_TOKEN',
    });
  });

  test('logout ends the named session, and always succeeds', async () => {
    const [named, other] = [await alice(), await alice()];
    for (const json of [{}, { refreshToken: 5 }])
      expectReply(await gateway.post('/logout', json), 200, { success: true });
    expectReply(await gateway.post('/logout', named, other.accessToken), 200, { success: true });
    expectReply(await gateway.post('/refresh', named), 401, BAD_REFRESH);
    expect((await gateway.proxied(other.accessToken)).status).toBe(200);
  });

  test('malformed and throttled requests get the dialect’s error format', () =>
    expectEnvelopeOnBadInput(
      gateway,
      '/api/auth/login',
      { userId: 'nobody', password: 'x' },
      { error: TEXT, code: TEXT },
    ));
});

describe('the dashboard dialect’s root key', () => {
  const start = (env, overrides) =>
    startDialect('dashboard', '/api/auth', overrides, { env: { GATEHOUSE_ROOT_KEY: '', ...env } });
  const opens = async (gateway, password) =>
    (await gateway.post('/admin/login', { username: 'ziri', password })).status === 200;

  test('is generated in CONFIG_DIR and kept; the variable overrides it, and is saved only where there is no file', async () => {
    const [made, given] = [join(tempDir(), 'new'), tempDir()];
    const keyIn = (folder) => readFileSync(join(folder, '.ziri-root-key'), 'utf8').trim();
    await start({ CONFIG_DIR: made });
    const key = keyIn(made);
    expect(statSync(join(made, '.ziri-root-key')).mode & 0o777).toBe(0o600);
    expect(await opens(await start({ CONFIG_DIR: made }), key)).toBe(true);

    const overridden = await start({ CONFIG_DIR: made, ZIRI_ROOT_KEY: ROOT_KEY });
    expect([await opens(overridden, ROOT_KEY), await opens(overridden, key), keyIn(made)]).toEqual([
      true,
      false,
      key,
    ]);
    await start({ CONFIG_DIR: given, ZIRI_ROOT_KEY: ROOT_KEY });
    expect(keyIn(given)).toBe(ROOT_KEY);
  });

  test('stays the same when the dialect is turned on, and its variable counts only then', async () => {
    const plain = await startGateway({}, { env: { GATEHOUSE_ROOT_KEY: '', ZIRI_ROOT_KEY: ROOT_KEY } });
    await expect(plain.signIn()).rejects.toThrow('INVALID_CREDENTIALS');
    await plain.close();
    const { dataDir } = plain.settings;
    expect(await opens(await start({}, { dataDir }), readFileSync(join(dataDir, 'root-key'), 'utf8'))).toBe(
      true,
    );
  });
});
