import { decodeJwt } from 'jose';
import {
  bearer,
  DAY,
  describeStores,
  MINUTE,
  PASSWORD,
  SECOND,
  startGateway,
} from '../../support/gateway.ts';
import { echo } from '../../support/http.ts';
import { waitFor } from '../../support/programs.ts';

const names = (reply) => reply.cookies.map((cookie) => cookie.split('=')[0]);
const generation = (browser) => decodeJwt(browser.value('refreshToken')).gen;

describeStores('sessions', (store) => {
  let gateway, clock, user, browser;

  async function start(settings = {}) {
    gateway = await startGateway({ ...store(), ...settings });
    clock = gateway.clock;
  }

  beforeAll(() => start());
  beforeEach(async () => {
    gateway.upstream.handler = echo;
    user = await gateway.addUser();
    browser = await gateway.signIn(user);
  });

  /** Refreshes and uses the new token, which starts the grace period of the token that it replaced. */
  async function rotate(client = browser) {
    clock.advance(5 * MINUTE);
    expect(names(await client.send('/'))).toEqual(['accessToken', 'refreshToken']);
    expect(names(await client.send('/'))).toEqual([]);
  }

  /** Starts a request whose response the upstream holds until the test releases it. */
  async function slowRequest(client) {
    const arrived = new Promise(
      (resolve) => (gateway.upstream.handler = (_request, response) => resolve(response)),
    );
    const reply = client.send('/slow');
    const response = await arrived;
    gateway.upstream.handler = echo;
    return () => (response.end('late'), reply);
  }

  describe('refresh', () => {
    test('happens during a normal request, whose response must then not be cached', async () => {
      gateway.upstream.handler = (_request, response) =>
        response
          .writeHead(200, { 'Cache-Control': 'public, max-age=600', 'CDN-Cache-Control': 'max-age=600' })
          .end();
      expect((await browser.send('/')).headers['cache-control']).toBe('public, max-age=600');
      clock.advance(5 * MINUTE);
      const reply = await browser.send('/');
      expect([reply.status, names(reply)]).toEqual([200, ['accessToken', 'refreshToken']]);
      expect(reply.headers['cache-control']).toBe('no-store');
      expect(reply.headers['cdn-cache-control']).toBeUndefined();
    });

    test('also happens on the gateway’s own routes, whatever they answer', async () => {
      clock.advance(5 * MINUTE);
      const reply = await browser.post('/auth/admin/users', { username: 'x' });
      expect([reply.status, names(reply)]).toEqual([403, ['accessToken', 'refreshToken']]);
    });

    test('fifty concurrent requests cause one rotation, and every reply leaves working cookies', async () => {
      clock.advance(5 * MINUTE);
      const tabs = Array.from({ length: 50 }, () => browser.copy());
      const replies = await Promise.all(tabs.map((tab) => tab.send('/')));
      expect(new Set(replies.map(({ status }) => status))).toEqual(new Set([200]));
      expect(new Set(tabs.map((tab) => tab.value('refreshToken'))).size).toBe(1);
      expect(generation(tabs[0])).toBe(1);
      for (const tab of tabs) expect((await tab.send('/')).status).toBe(200);
    });

    test('a lost response is harmless, however much later the next request comes', async () => {
      clock.advance(5 * MINUTE);
      await browser.copy().send('/');
      clock.advance(3 * DAY);
      expect((await browser.send('/')).status).toBe(200);
      expect(generation(browser)).toBe(1);
    });

    test('a slow response does not put an old refresh cookie back', async () => {
      clock.advance(5 * MINUTE);
      const finish = await slowRequest(browser);
      await browser.send('/');
      await browser.send('/');
      await rotate();
      expect(names(await finish())).not.toContain('refreshToken');
      expect(generation(browser)).toBe(2);
    });

    test('a slow response sets no cookies after a logout', async () => {
      clock.advance(5 * MINUTE);
      const finish = await slowRequest(browser);
      await browser.post('/auth/logout');
      expect((await finish()).cookies).toEqual([]);
    });

    test('a cookie session’s tokens never appear in a body, however they are asked for', async () => {
      const reply = await gateway.send('/auth/refresh', {
        json: { refreshToken: browser.value('refreshToken'), tokens: 'body' },
      });
      expect(Object.keys(reply.body)).toEqual(['user', 'session']);
      expect(names(reply)).toEqual(['accessToken', 'refreshToken']);
    });

    test('body tokens rotate at every refresh, and set no cookies', async () => {
      let tokens = await gateway.tokens(user);
      for (const expected of [1, 2, 3]) {
        const reply = await gateway.send('/auth/refresh', { json: { refreshToken: tokens.refreshToken } });
        tokens = reply.body;
        expect([reply.cookies, decodeJwt(tokens.refreshToken).gen]).toEqual([[], expected]);
        expect((await gateway.send('/', bearer(tokens.accessToken))).status).toBe(200);
      }
    });

    test('a body token stays valid through two quick rotations for the grace period, and no longer', async () => {
      const refresh = (refreshToken) => gateway.send('/auth/refresh', { json: { refreshToken } });
      const first = (await gateway.tokens(user)).refreshToken;
      const second = (await refresh(first)).body.refreshToken;
      const third = (await refresh(second)).body.refreshToken;
      clock.advance(29 * SECOND);
      expect((await refresh(first)).body.refreshToken).toBe(third);
      clock.advance(SECOND);
      expect((await refresh(first)).error).toBe('SESSION_ENDED');
      expect((await refresh(third)).error).toBe('SESSION_ENDED');
    });

    test('a body session is not refreshed through cookies', async () => {
      const { refreshToken } = await gateway.tokens(user);
      const reply = await gateway.send('/', { headers: { cookie: `refreshToken=${refreshToken}` } });
      expect([reply.status, reply.cookies]).toEqual([401, []]);
    });
  });

  describe('a replaced refresh token', () => {
    test('is accepted within the grace period, and gets no new tokens', async () => {
      const late = browser.copy();
      await rotate();
      clock.advance(29 * SECOND);
      const reply = await late.send('/');
      expect([reply.status, reply.cookies]).toEqual([200, []]);
    });

    test('ends the session after the grace period, at once for the other holder too', async () => {
      const thief = browser.copy();
      await rotate();
      clock.advance(30 * SECOND);
      expect((await browser.send('/')).status).toBe(200);
      const reply = await thief.send('/');
      expect([reply.status, reply.error, reply.cookies]).toEqual([401, 'SESSION_ENDED', []]);
      expect((await browser.send('/')).error).toBe('SESSION_ENDED');
      expect(gateway.logs).toContainEqual(expect.objectContaining({ level: 'warn', userId: user.id }));
    });

    test('is rejected on a delayed upload, without ending the session', async () => {
      const upload = browser.copy();
      await rotate();
      clock.advance(MINUTE);
      expect((await upload.send('/', { body: 'data' })).error).toBe('TOKEN_STALE');
      expect((await browser.send('/')).status).toBe(200);
    });

    test('is ignored when it is sent together with its successor', async () => {
      const old = browser.value('refreshToken');
      await rotate();
      clock.advance(5 * MINUTE);
      const cookie = `refreshToken=${old}; ${browser.cookie}`;
      expect((await browser.send('/', { headers: { cookie } })).status).toBe(200);
      expect(generation(browser)).toBe(2);
    });
  });

  describe('expiry', () => {
    test('idleTimeout is the longest gap between refreshes', async () => {
      clock.advance(7 * DAY - SECOND);
      expect((await browser.send('/')).status).toBe(200);
      clock.advance(7 * DAY);
      expect((await browser.send('/')).error).toBe('SESSION_ENDED');
    });

    test('maxAge is never extended, and no access token outlives it', async () => {
      for (const step of [6 * DAY, 6 * DAY, 6 * DAY, 6 * DAY, 6 * DAY - MINUTE]) {
        clock.advance(step);
        expect((await browser.send('/')).status).toBe(200);
      }
      const { cookie } = browser;
      expect(decodeJwt(browser.value('accessToken')).exp * SECOND).toBe(clock.now() + MINUTE);
      clock.advance(MINUTE);
      expect((await gateway.send('/', { headers: { cookie } })).error).toBe('SESSION_ENDED');
    });

    test('an expired bearer token is reported as expired', async () => {
      const { accessToken } = await gateway.tokens(user);
      expect((await gateway.send('/', bearer(accessToken))).status).toBe(200);
      clock.advance(5 * MINUTE);
      expect((await gateway.send('/', bearer(accessToken))).error).toBe('TOKEN_EXPIRED');
    });
  });

  describe('revocation', () => {
    test('cookies saved before a logout are rejected after it', async () => {
      await browser.send('/');
      const saved = browser.copy();
      expect((await browser.post('/auth/logout')).status).toBe(200);
      expect(browser.cookie).toBe('');
      for (const reply of [
        await saved.send('/'),
        await saved.send('/auth/me'),
        await saved.post('/auth/refresh'),
      ]) {
        expect([reply.status, reply.error, reply.cookies]).toEqual([401, 'SESSION_ENDED', []]);
      }
    });

    test.each([
      ['its bearer token', ({ accessToken }) => ({ method: 'POST', ...bearer(accessToken) })],
      ['its refresh token', ({ refreshToken }) => ({ json: { refreshToken } })],
    ])('a body session logs out with %s', async (_name, request) => {
      const tokens = await gateway.tokens(user);
      await gateway.send('/', bearer(tokens.accessToken));
      await gateway.send('/auth/logout', request(tokens));
      expect((await gateway.send('/', bearer(tokens.accessToken))).error).toBe('SESSION_ENDED');
      expect((await browser.send('/')).status).toBe(200);
    });

    test('logout everywhere ends that user’s sessions alone, and not later ones', async () => {
      const [other, otherUser] = [await gateway.signIn(user), await gateway.signIn()];
      await other.send('/');
      const saved = browser.copy();
      await browser.post('/auth/logout', { everywhere: true });
      expect((await other.send('/')).status).toBe(401);
      expect((await otherUser.send('/')).status).toBe(200);

      const later = await gateway.signIn(user);
      await saved.post('/auth/logout', { everywhere: true });
      expect((await later.send('/')).status).toBe(200);
    });

    test('a successful sign-in ends the session whose cookies it replaces, and a failed one does not', async () => {
      const before = browser.copy();
      await browser.post('/auth/login', { username: user.username, password: 'wrong' });
      await browser.post('/auth/login', { username: user.username, password: PASSWORD, tokens: 'body' });
      expect((await before.send('/')).status).toBe(200);
      await browser.post('/auth/login', { username: user.username, password: PASSWORD });
      expect([(await before.send('/')).status, (await browser.send('/')).status]).toEqual([401, 200]);
    });

    test('users list and end their own sessions, and nobody else’s', async () => {
      const phone = await gateway.signIn(user, { device: { id: 'p1', name: 'Phone' } });
      const { body } = await browser.send('/auth/sessions');
      expect(body).toMatchObject({
        total: 2,
        items: [
          { current: false, address: '127.0.0.1', device: { id: 'p1', name: 'Phone' } },
          { current: true, device: null, lastUsedAt: new Date(clock.now()).toISOString() },
        ],
      });
      const path = `/auth/sessions/${body.items[0].id}`;
      expect((await (await gateway.signIn()).send(path, { method: 'DELETE' })).status).toBe(404);
      expect((await phone.send('/')).status).toBe(200);
      expect((await browser.send(path, { method: 'DELETE' })).status).toBe(200);
      expect((await phone.send('/')).status).toBe(401);
    });

    test('a new sign-in on a device ends that user’s earlier session there', async () => {
      const device = { id: 'shared' };
      const [first, neighbour] = [
        await gateway.signIn(user, { device }),
        await gateway.signIn(undefined, { device }),
      ];
      const second = await gateway.signIn(user, { device });
      const statuses = await Promise.all(
        [first, neighbour, second, browser].map(async (each) => (await each.send('/')).status),
      );
      expect(statuses).toEqual([401, 200, 200, 200]);
    });

    test('the hundred-and-first session ends the oldest', async () => {
      const second = await gateway.signIn(user);
      for (let count = 2; count < 100; count++) await gateway.signIn(user);
      expect((await browser.send('/')).status).toBe(200);
      await gateway.signIn(user);
      expect((await browser.send('/')).status).toBe(401);
      expect((await second.send('/auth/sessions')).body.total).toBe(100);
    });

    test('a node that was not notified of a revocation applies it within five seconds', async () => {
      const redis = gateway.settings.redis;
      const other = await startGateway({ ...gateway.settings, redis }, { clock });
      const saved = browser.copy(other.url);
      expect((await saved.send('/')).status).toBe(200);
      await browser.post('/auth/logout');
      // With Redis the other node is notified, so the clock need not move.
      if (!redis) clock.advance(4999);
      await waitFor(async () => (await saved.send('/')).status === 401, 'the other node to refuse');
      await other.close();
    });
  });

  describe('with other lifetimes', () => {
    test('with reuseGrace: 0s, every reuse of a refresh token is treated as theft', async () => {
      const strict = await startGateway({ ...store(), session: { reuseGrace: '0s' } });
      const refresh = (refreshToken) => strict.send('/auth/refresh', { json: { refreshToken } });
      const { refreshToken } = await strict.tokens();
      const successor = (await refresh(refreshToken)).body;
      expect((await refresh(refreshToken)).status).toBe(401);
      expect((await strict.send('/', bearer(successor.accessToken))).status).toBe(401);
    });

    test('an idleTimeout shorter than accessTtl does not sign an active user out', async () => {
      const brief = await startGateway({ ...store(), session: { idleTimeout: '1m' } });
      const active = await brief.signIn();
      for (let step = 0; step < 20; step++) {
        brief.clock.advance(20 * SECOND);
        expect((await active.send('/')).status).toBe(200);
      }
    });

    test('a token from a node whose clock is ahead is accepted', async () => {
      const ahead = await startGateway(gateway.settings, { clock: { now: () => clock.now() + 6 * SECOND } });
      expect((await (await ahead.signIn(user)).copy(gateway.url).send('/')).status).toBe(200);
      await ahead.close();
    });
  });
});
