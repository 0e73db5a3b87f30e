import { stringify } from 'yaml';
import { serve, writeConfig } from '../support/cli.ts';
import { expectOneProblem, load, configProblems } from '../support/config-files.ts';
import { startGateway } from '../support/gateway.ts';
import { send, startUpstream } from '../support/http.ts';
import { describeWith, freePort, waitFor } from '../support/programs.ts';
import { startRedis } from '../support/redis.ts';

const trustedProxies = ['127.0.0.1'];
const QUESTION = { 'x-forwarded-method': 'GET', 'x-forwarded-host': 'app.test', 'x-forwarded-uri': '/' };
const ask = (url, { cookie }, path = '/auth/verify', headers = {}) =>
  send(url, path, { agent: false, headers: { ...QUESTION, cookie: `${cookie}; app=private`, ...headers } });

test('with forwardAuth: false, a request through a trusted balancer gets 404 and no secrets', async () => {
  const gateway = await startGateway({ trustedProxies, forwardAuth: false });
  const root = await gateway.signIn();
  for (const path of ['/auth/verify', '/auth/verify?redirect=1', '/auth/verify/', '/auth/Verify']) {
    const reply = await ask(gateway.url, root, path);
    expect(reply.status).toBe(404);
    expect(reply.rawHeaders.join()).not.toMatch(/private|assertion/i);
  }
  expect(gateway.upstream.requests).toEqual([]);
});

describe('forwardAuth.listen', () => {
  async function start(settings = {}) {
    const gateway = await startGateway({
      trustedProxies,
      forwardAuth: { listen: '127.0.0.1:0' },
      ...settings,
    });
    const { origin } = new URL(gateway.logs.find((line) => line.forwardAuthUrl).forwardAuthUrl);
    return { gateway, origin, root: await gateway.signIn() };
  }

  test('serves /auth/verify there and nowhere else, and nothing else there', async () => {
    const { gateway, origin, root } = await start();
    for (const headers of [{}, { connection: 'Upgrade', upgrade: 'websocket' }]) {
      expect((await ask(origin, root, '/auth/verify', headers)).headers['x-user-id']).toBe('root');
      expect((await ask(gateway.url, root, '/auth/verify', headers)).status).toBe(404);
      for (const path of ['/', '/auth/me']) expect((await ask(origin, root, path, headers)).status).toBe(404);
    }
    expect(gateway.upstream.requests).toEqual([]);
  });

  test('still answers only trustedProxies', async () => {
    const { origin, root } = await start({ trustedProxies: ['10.0.0.1'] });
    expect((await ask(origin, root)).error).toBe('FORBIDDEN');
  });

  test('applies reloaded rules, and closes with the gateway', async () => {
    const { gateway, origin, root } = await start();
    gateway.reload({ ...gateway.settings, routes: [{ path: '/', tenants: ['other'] }] });
    expect((await ask(origin, root)).status).toBe(403);
    await gateway.close();
    await expect(ask(origin, root)).rejects.toMatchObject({ code: 'ECONNREFUSED' });
  });

  test('names the setting if its port is taken', async () => {
    const listen = new URL((await startUpstream()).url).host;
    await expect(start({ forwardAuth: { listen } })).rejects.toThrow(/already in use.*forwardAuth\.listen/);
  });

  describeWith(['redis-server'], 'with workers', () => {
    test('is served by every worker, through a reload and until shutdown', async () => {
      const listen = `127.0.0.1:${await freePort()}`;
      const redis = (await startRedis()).url;
      const config = await writeConfig({
        workers: 2,
        redis,
        trustedProxies,
        forwardAuth: { listen },
        routes: [{ path: '/' }],
      });
      const gateway = await serve(config);
      const root = await gateway.signIn();
      const workersAnswering = (status) =>
        waitFor(async () => {
          expect((await ask(`http://${listen}`, root)).status).toBe(status);
          const lines = gateway
            .output()
            .split('\n')
            .slice(0, -1)
            .map((line) => JSON.parse(line));
          const answers = lines.filter((line) => line.path === '/auth/verify' && line.status === status);
          return new Set(answers.map(({ worker }) => worker)).size === 2;
        }, 'both workers');
      await workersAnswering(200);

      await writeConfig({ ...config.settings, routes: [{ path: '/', tenants: ['other'] }] }, config.file);
      process.kill(gateway.pid, 'SIGHUP');
      await waitFor(() => gateway.output().includes('Reloaded the config'), 'the reload');
      await workersAnswering(403);
      expect((await ask(gateway.url, root)).status).toBe(404);
      process.kill(gateway.pid, 'SIGTERM');
      expect(await gateway.exited).toEqual({ code: 0, signal: null });
    }, 120_000);
  });
});

describe('gatehouse check', () => {
  const yaml = (settings) =>
    stringify({
      trustedProxies,
      upstreams: { app: { url: 'http://127.0.0.1:3000' } },
      routes: [{ path: '/', upstream: 'app' }],
      ...settings,
    });

  test.each([
    ['it is unset behind a balancer', {}, 'set `forwardAuth: false`'],
    [
      'it is off while a route needs it',
      { forwardAuth: false, routes: [{ path: '/' }] },
      'turn `forwardAuth` on',
    ],
    ['no proxy may ask', { forwardAuth: { listen: 9091 }, trustedProxies: [] }, 'no proxy is trusted'],
  ])('warns when %s', (_when, settings, words) => {
    expect(load(yaml(settings)).warnings).toEqual([expect.stringContaining(words)]);
  });

  test.each([
    { forwardAuth: false },
    { forwardAuth: true },
    { forwardAuth: { listen: 9091 } },
    { trustedProxies: [] },
    { routes: [{ path: '/' }] },
  ])('does not warn with %j', (settings) => {
    expect(load(yaml(settings)).warnings).toEqual([]);
  });

  test.each([
    ['false', false],
    [':9092', { listen: { host: '0.0.0.0', port: 9092 } }],
  ])('GATEHOUSE_FORWARD_AUTH=%s overrides the file', (value, expected) => {
    const env = { GATEHOUSE_FORWARD_AUTH: value };
    expect(load(yaml({ forwardAuth: { listen: 9091 } }), { env }).config.forwardAuth).toEqual(expected);
  });

  test('refuses an address that the gateway already uses', () => {
    const metrics = { listen: 9090 };
    for (const listen of [8080, ':8080', 9090])
      expectOneProblem(
        configProblems(yaml({ metrics, forwardAuth: { listen } })),
        'forwardAuth.listen',
        'another port',
      );
  });
});
