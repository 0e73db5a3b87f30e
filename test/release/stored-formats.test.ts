// The product wrote these fixtures. If a test here fails, fix the product: never regenerate them.
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { softwarePasskey } from '../support/authenticator.js';
import { Browser } from '../support/browser.ts';
import { bearer, MINUTE, startGateway } from '../support/gateway.ts';
import { connectDatabase } from '../support/internals.ts';
import { CLIENT, startProvider } from '../support/oidc.ts';
import { POSTGRES_PROGRAMS, startPostgres } from '../support/postgres.ts';
import { describeWith, tempDir } from '../support/programs.ts';
import { startRedis } from '../support/redis.ts';
import { authenticatorApp } from '../support/totp.ts';

const FIXTURES = fileURLToPath(new URL('../fixtures', import.meta.url));

for (const format of readdirSync(FIXTURES).filter((name) => name.startsWith('format-'))) {
  const dump = join(FIXTURES, format, 'postgres.sql');
  if (existsSync(dump)) describeWith(POSTGRES_PROGRAMS, format, () => testFormat(format, dump));
  else describe(format, () => testFormat(format));
}

function testFormat(format, dump?) {
  let postgres;
  if (dump) beforeAll(async () => void (postgres = await startPostgres()), 60_000);

  async function restore() {
    const database = await postgres.createDatabase();
    await postgres.query(readFileSync(dump, 'utf8'), database);
    return database;
  }

  const samples = JSON.parse(readFileSync(join(FIXTURES, format, 'samples.json'), 'utf8'));
  const { password, user } = samples;

  /** A gateway on a copy of the data folder, at the moment when that was made. */
  async function open(settings = {}) {
    const dataDir = join(tempDir(), 'data');
    cpSync(join(FIXTURES, format, 'data-dir'), dataDir, { recursive: true });
    let { now } = samples;
    const clock = { now: () => now, advance: (time) => void (now += time) };
    const options = { clock, env: { GATEHOUSE_ROOT_KEY: '' } };
    const gateway = await startGateway(
      { ...samples.settings, dataDir, database: dump && (await restore()), ...settings },
      options,
    );
    return {
      ...gateway,
      post: (path, json) => gateway.send(`/gatehouse/${path}`, { json }),
      get: (path, cookie) => gateway.send(path, { headers: { cookie } }),
    };
  }

  describe('a data folder from an earlier version', () => {
    let gateway;
    beforeAll(async () => {
      gateway = await open();
    });
    const login = (json) => gateway.post('login', json);
    const asRoot = async (path) => (await gateway.get(`/gatehouse/admin/${path}`, samples.root)).body;

    test('keeps its audit events, its tenant and the key of its assertions', async () => {
      expect(samples.audit.length).toBeGreaterThan(10);
      const { items } = await asRoot('audit?pageSize=100');
      for (const { id, at, type, actor, target, details } of samples.audit) {
        const found = items.find((event) => event.id === id);
        expect(found).toMatchObject({ at, type, actor, target, details });
      }
      expect((await asRoot('tenants/north')).tenant).toMatchObject(samples.tenant);
      expect((await gateway.send('/gatehouse/jwks.json')).body.keys).toMatchObject(samples.keys);
    });

    test('signs in by every identifier, with a password, a PIN, an imported hash and the root key', async () => {
      for (const kind of ['username', 'email', 'phone'])
        expect((await login({ [kind]: user[kind], password })).body.user).toMatchObject(user);
      expect((await login({ username: 'clerk', pin: samples.pin })).status).toBe(200);
      expect((await login({ username: 'imported', password: 'wrong' })).status).toBe(401);
      expect((await login({ username: 'imported', password })).status).toBe(200);
      expect((await login({ username: 'root', password: samples.rootKey })).status).toBe(200);
    });

    test('accepts an authenticator code for a pending challenge, and a recovery code', async () => {
      const { secret, challenge, recoveryCodes } = samples.totp;
      const answer = async (json) => (await gateway.post('login/second-factor', json)).status;
      expect(await answer({ challenge, code: authenticatorApp(secret, gateway.clock).next() })).toBe(200);
      const asked = await login({ username: 'guarded', password });
      expect(await answer({ challenge: asked.body.challenge, code: recoveryCodes[0] })).toBe(200);
    });

    test('accepts an API key, with its limits', async () => {
      const { body } = await gateway.send('/gatehouse/me', bearer(samples.apiKey));
      expect(body.user).toMatchObject({ id: user.id, permissions: ['orders.read'] });
    });

    test('recognizes a known device, and a code that was mailed', async () => {
      const from = (id) => login({ username: 'customer', password, device: { id } });
      expect((await from('sample-tablet')).status).toBe(200);
      expect((await from('another')).error).toBe('DEVICE_UNVERIFIED');
      const json = { email: 'customer@example.com', code: samples.resetCode };
      expect((await gateway.post('password/check-code', json)).status).toBe(200);
    });
  });

  // The first fixtures have neither.
  if (samples.passkey) {
    test('signs in with a passkey', async () => {
      const gateway = await open();
      const passkey = softwarePasskey(samples.settings.publicUrl, samples.passkey);
      const { challenge, options } = (await gateway.post('passkeys/login/options', {})).body;
      const { body } = await gateway.post('passkeys/login', { challenge, credential: passkey.get(options) });
      expect([body.user.username, body.session.secondFactor]).toEqual(['keyed', true]);
    });

    test('signs in to the linked account through a provider that may make no new one', async () => {
      const provider = await startProvider([`${samples.settings.publicUrl}/gatehouse/oidc/corp/callback`]);
      const gateway = await open({
        providers: { corp: { issuer: provider.issuer, ...CLIENT, allow: 'nobody' } },
      });
      // The issuer's URL holds a port, which differs in each run.
      const database = await connectDatabase(gateway.settings);
      await database.write((tx) =>
        tx.updateTable('provider_links').set({ issuer: provider.issuer }).execute(),
      );

      const browser = new Browser(gateway.url, gateway.clock);
      const headers = { host: new URL(samples.settings.publicUrl).host };
      const { location } = (await browser.send('/gatehouse/oidc/corp', { headers })).headers;
      const { pathname, search } = await provider.authorize(location, samples.link.subject);
      await browser.send(pathname + search, { headers });
      expect((await browser.send('/gatehouse/me')).body.user).toMatchObject(samples.link.user);
    });
  }

  function testSessions({ cookie, pos, body, revoked }, start) {
    let gateway;
    beforeAll(async () => {
      gateway = await start();
    });
    const userOf = (reply) => reply.body.headers?.['x-user-id'];

    test('are served and listed, but for the revoked one', async () => {
      for (const each of [cookie, pos]) {
        const reply = await gateway.get('/', each);
        expect([userOf(reply), reply.cookies]).toEqual([user.id, []]);
      }
      expect(userOf(await gateway.send('/', bearer(body.accessToken)))).toBe(user.id);
      expect((await gateway.get('/', revoked)).error).toBe('SESSION_ENDED');
      const { items } = (await gateway.get('/gatehouse/sessions', cookie)).body;
      expect(items.map(({ device }) => device?.name)).toContain('Laptop');
    });

    test('refresh under the policy that they were opened with, and detect a replaced token', async () => {
      gateway.clock.advance(10 * MINUTE);
      const renewed = async (each) => (await gateway.get('/', each)).cookies.map((set) => set.split('=')[0]);
      expect(await renewed(cookie)).toEqual(['__Host-accessToken', '__Host-refreshToken']);
      expect(await renewed(pos)).toEqual(['accessToken']);
      const refresh = (refreshToken) => gateway.post('refresh', { refreshToken });
      const next = (await refresh(body.refreshToken)).body.refreshToken;
      expect(next).toMatch(/^eyJ/);
      expect((await refresh(body.replaced)).error).toBe('SESSION_ENDED');
      expect((await refresh(next)).error).toBe('SESSION_ENDED');
    });

    return () => gateway;
  }

  describe('embedded sessions', () => void testSessions(samples.embedded, open));

  describeWith(['redis-server'], 'sessions in Redis', () => {
    const gateway = testSessions(samples.redis, async () => {
      const redis = await startRedis();
      for (const { key, value, members } of samples.redis.records) {
        // A sorted set is read as member and score, and written as score and member.
        await (members
          ? redis.command('ZADD', key, ...members.toReversed())
          : redis.command('SET', key, value));
        await redis.command('PEXPIRE', key, 5 * MINUTE);
      }
      return open({ redis: redis.url });
    });

    test('are stored beside counts of failed sign-ins that still apply', async () => {
      const status = async (username) => (await gateway().post('login', { username, password })).status;
      expect([await status('throttled'), await status('unknown')]).toEqual([429, 401]);
    });
  });
}
