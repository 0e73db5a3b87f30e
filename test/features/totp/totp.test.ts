import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sweepOnce } from '../../support/internals.ts';
import { expectAsDescribed } from '../../support/routes.ts';
import { MINUTE, PASSWORD, SECRET, startGateway } from '../../support/gateway.ts';
import { startUpstream } from '../../support/http.ts';
import { wrongCode } from '../../support/mail.ts';
import { describeDatabases } from '../../support/postgres.ts';
import { describeWith, findProgram } from '../../support/programs.ts';
import { enrolTotp } from '../../support/totp.ts';

const begin = (gateway, { username }, extra) =>
  gateway.send('/auth/login', { json: { username, password: PASSWORD, ...extra } });
const finish = (gateway, { body: { challenge } }, code) =>
  gateway.send('/auth/login/second-factor', { json: { challenge, code } });

async function enrolled(gateway) {
  const user = await gateway.addUser();
  const browser = await gateway.signIn(user);
  return { user, browser, app: await enrolTotp(browser) };
}

describeDatabases('TOTP', (database) => {
  let gateway;
  beforeAll(async () => {
    gateway = await startGateway({
      ...(await database()),
      secret: SECRET,
      branding: { name: 'Acme' },
      trustedProxies: ['127.0.0.1'],
      upstreams: { app: { url: (await startUpstream()).url } },
      routes: [
        { path: '/', upstream: 'app' },
        { path: '/vault', upstream: 'app', secondFactor: true },
      ],
    });
  });

  test('is not required until a first code confirms it', async () => {
    const user = await gateway.addUser();
    const browser = await gateway.signIn(user);
    const started = await browser.post('/auth/totp');
    expectAsDescribed('POST /totp', started);
    expect(started.body.uri).toMatch(
      new RegExp(`^otpauth://totp/Acme:${user.username}\\?.*secret=${started.body.secret}`),
    );
    expect((await browser.post('/auth/totp/confirm', { code: 'abcdef' })).error).toBe('INVALID_CODE');
    expect((await begin(gateway, user)).status).toBe(200);
  });

  test('splits a sign-in into two steps, and keeps the options of the first', async () => {
    const { user, app } = await enrolled(gateway);
    const first = await begin(gateway, user, { tokens: 'body' });
    expect(first).toMatchObject({
      status: 401,
      cookies: [],
      body: { code: 'SECOND_FACTOR_REQUIRED', factors: ['totp'] },
    });
    expect(first.text).not.toMatch(/accessToken|refreshToken/);
    expect(
      (await gateway.send('/', { headers: { authorization: `Bearer ${first.body.challenge}` } })).status,
    ).toBe(401);

    const second = await finish(gateway, first, app.next());
    expectAsDescribed('POST /login/second-factor', second);
    expect(second.body).toMatchObject({
      accessToken: expect.any(String),
      session: { method: 'password', secondFactor: true },
    });
    expect((await finish(gateway, first, app.next())).error).toBe('INVALID_CHALLENGE');
  });

  test('accepts each code once, also on two nodes at the same moment', async () => {
    const { user, app } = await enrolled(gateway);
    expect((await finish(gateway, await begin(gateway, user), app.now())).error).toBe('INVALID_CODE');
    const nodes = [gateway, await startGateway(gateway.settings, { clock: gateway.clock })];
    const challenges = await Promise.all(nodes.map((node) => begin(node, user)));
    const code = app.next();
    const replies = await Promise.all(nodes.map((node, index) => finish(node, challenges[index], code)));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 400]);
  });

  test('accepts each recovery code once, however it is typed, and only from its owner', async () => {
    const [{ user, app, browser }, other] = [await enrolled(gateway), await enrolled(gateway)];
    const attempt = async (code) => (await finish(gateway, await begin(gateway, user), code)).status;
    const [first, second] = app.recoveryCodes;
    expect(first).toMatch(/^(\w{4}-){5}\w{4}$/);
    expect(await attempt(first.toUpperCase().replaceAll('-', ' '))).toBe(200);
    expect([await attempt(first), await attempt(other.app.recoveryCodes[0])]).toEqual([400, 400]);
    expect((await browser.send('/auth/totp')).body).toEqual({ enabled: true, recoveryCodesLeft: 9 });

    const { recoveryCodes } = (await browser.post('/auth/totp/recovery-codes')).body;
    expect([await attempt(second), await attempt(recoveryCodes[0])]).toEqual([400, 200]);
  });

  test('wrong codes are throttled, and the right password does not reset the count', async () => {
    const { user, app } = await enrolled(gateway);
    const statuses = [];
    for (let tries = 0; tries < 6; tries++)
      statuses.push((await finish(gateway, await begin(gateway, user), wrongCode(app.now()))).status);
    expect(statuses).toEqual([400, 400, 400, 400, 400, 429]);
  });

  test.each([
    ['five minutes', () => gateway.clock.advance(5 * MINUTE)],
    [
      'a revocation',
      async ({ id }) =>
        (await gateway.signIn()).send(`/auth/admin/users/${id}/sessions`, { method: 'DELETE' }),
    ],
    [
      'tampering',
      (_user, { body }) => (body.challenge = body.challenge.replace(/\.[^.]{4}(?=[^.]*\.[^.]*$)/, '.AAAA')),
    ],
  ])('a challenge is invalid after %s', async (_, invalidate) => {
    const { user, app } = await enrolled(gateway);
    const first = await begin(gateway, user);
    await invalidate(user, first);
    expect((await finish(gateway, first, app.next())).error).toBe('INVALID_CHALLENGE');
  });

  test('a route with secondFactor admits only sessions that passed one, and redirects a navigation to the step-up page', async () => {
    const user = await gateway.addUser();
    const [older, browser] = [await gateway.signIn(user), await gateway.signIn(user)];
    expect(await browser.send('/vault')).toMatchObject({ status: 403, error: 'SECOND_FACTOR_REQUIRED' });
    const page = { accept: 'text/html' };
    expect((await browser.send('/vault?a=1', { headers: page })).headers.location).toBe(
      '/auth/second-factor?next=%2Fvault%3Fa%3D1',
    );
    const question = {
      'x-forwarded-method': 'GET',
      'x-forwarded-host': 'app.test',
      'x-forwarded-uri': '/vault',
    };
    expect((await browser.send('/auth/verify', { headers: question })).status).toBe(403);
    const led = await browser.send('/auth/verify', { headers: { ...question, ...page } });
    expect([led.status, led.headers.location]).toEqual([
      401,
      'http://app.test/auth/second-factor?next=%2Fvault',
    ]);

    const app = await enrolTotp(browser);
    expect([(await browser.send('/vault')).status, (await older.send('/vault')).status]).toEqual([200, 403]);
    expect((await older.send('/auth/totp', { method: 'DELETE' })).error).toBe('RECENT_SIGN_IN_REQUIRED');
    expect((await older.post('/auth/totp/prove', { code: app.next() })).status).toBe(200);
    gateway.clock.advance(6 * MINUTE);
    expect((await older.send('/vault')).status).toBe(200);
  });

  test('an address that knew only the password is not exempt from the limit on guesses', async () => {
    const strict = await startGateway({
      ...(await database()),
      trustedProxies: ['127.0.0.1'],
      throttle: { attempts: 1 },
    });
    const user = await strict.addUser();
    const from = (host) => ({
      send: (path, options) =>
        strict.send(path, { ...options, headers: { 'x-forwarded-for': `192.0.2.${host}` } }),
    });
    await begin(from(9), user);
    const app = await enrolTotp(await strict.signIn(user));
    const statuses = [];
    for (const host of [1, 2, 3, 4, 9])
      statuses.push((await finish(from(host), await begin(strict, user), wrongCode(app.now()))).status);
    expect(statuses).toEqual([400, 400, 400, 400, 429]);
  });

  test('adding and removing need a recent sign-in', async () => {
    const [{ browser }, plain] = [await enrolled(gateway), await gateway.signIn(await gateway.addUser())];
    expect((await browser.post('/auth/totp')).error).toBe('CONFLICT');
    gateway.clock.advance(11 * MINUTE);
    expect((await browser.send('/auth/totp', { method: 'DELETE' })).error).toBe('RECENT_SIGN_IN_REQUIRED');
    for (const path of ['/auth/totp', '/auth/passkeys/options'])
      expect((await plain.post(path)).error).toBe('RECENT_SIGN_IN_REQUIRED');
  });

  test('the user can remove it, and an administrator can reset it', async () => {
    const [own, lost] = [await enrolled(gateway), await enrolled(gateway)];
    await own.browser.send('/auth/totp', { method: 'DELETE' });
    await (await gateway.signIn()).send(`/auth/admin/users/${lost.user.id}/factors`, { method: 'DELETE' });
    expect((await lost.browser.send('/')).error).toBe('SESSION_ENDED');
    for (const { user } of [own, lost]) expect((await begin(gateway, user)).status).toBe(200);
  });
});

describe('TOTP secrets', () => {
  const NEW_SECRET = 'another secret, also of more than 32 bytes';

  test('are not stored in plain text, nor are the recovery codes', async () => {
    const gateway = await startGateway();
    const { app } = await enrolled(gateway);
    const { dataDir } = gateway.settings;
    const stored = readdirSync(dataDir)
      .map((name) => readFileSync(join(dataDir, name), 'latin1'))
      .join();
    for (const text of [app.secret, app.recoveryCodes[0], app.recoveryCodes[0].replaceAll('-', '')])
      expect(stored).not.toContain(text);
  });

  test('are re-encrypted under a new secret, so that the old one can be dropped', async () => {
    const before = await startGateway({ secret: SECRET });
    const { user, app } = await enrolled(before);
    await before.close();
    const { clock, settings } = before;
    await sweepOnce({ dataDir: settings.dataDir, secret: [NEW_SECRET, SECRET] }, clock);
    const after = await startGateway({ ...settings, secret: NEW_SECRET }, { clock });
    expect((await finish(after, await begin(after, user), app.next())).status).toBe(200);
  });

  test('are still required when the gateway’s secret is lost, and a recovery code still signs in', async () => {
    const before = await startGateway({ secret: SECRET });
    const { user, app } = await enrolled(before);
    await before.close();
    const after = await startGateway({ ...before.settings, secret: NEW_SECRET }, { clock: before.clock });
    const first = await begin(after, user);
    expect((await finish(after, first, app.next())).error).toBe('INVALID_CODE');
    expect((await finish(after, first, app.recoveryCodes[0])).status).toBe(200);
  });
});

describeWith(['oathtool'], 'oathtool', () => {
  test('makes codes that are accepted, from a clock that is half a minute off', async () => {
    const gateway = await startGateway();
    const { user, app } = await enrolled(gateway);
    const codeAt = (time) =>
      execFileSync(findProgram('oathtool'), ['--totp', '--base32', '--now', `@${time / 1000}`, app.secret])
        .toString()
        .trim();
    gateway.clock.advance(10 * MINUTE);
    const statuses = [];
    for (const offset of [-90_000, -30_000, 30_000, 90_000]) {
      statuses.push(
        (await finish(gateway, await begin(gateway, user), codeAt(gateway.clock.now() + offset))).status,
      );
    }
    expect(statuses).toEqual([400, 200, 200, 400]);
  });
});
