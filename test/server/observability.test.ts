import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, writeConfig } from '../support/cli.ts';
import { MINUTE, startGateway, TRANSPORTS } from '../support/gateway.ts';
import { send, sendRaw, startUpstream } from '../support/http.ts';
import { scrape } from '../support/metrics.ts';
import { describeWith, freePort, startProgram, tempDir, waitFor } from '../support/programs.ts';
import { startRedis } from '../support/redis.ts';

async function withMetrics(settings = {}) {
  const listen = `127.0.0.1:${await freePort()}`;
  return { listen, gateway: await startGateway({ metrics: { listen }, ...settings }) };
}

test('metrics count requests by route, sign-ins, refreshes, thefts and the cache', async () => {
  const { listen, gateway } = await withMetrics({
    session: { reuseGrace: '0s' },
    routes: [{ path: '/api', upstream: 'app' }],
  });
  const browser = await gateway.signIn();
  await gateway.send('/auth/login', { json: { username: 'mallory', password: 'wrong' } });
  for (const path of ['/api/mallory', '/api/2', '/api/3', '/mallory']) await browser.send(path);
  await sendRaw(gateway.url, 'GET / HTTP/1.1\r\nHost: mallory!\r\nConnection: close\r\n\r\n');
  gateway.clock.advance(6 * MINUTE);
  const thief = browser.copy();
  for (const each of [browser, thief]) await each.send('/api', { headers: { host: 'mallory.test' } });

  const samples = await scrape(listen);
  expect(samples).toMatchObject({
    'gatehouse_requests_total{route="/api",status="200"}': 4,
    'gatehouse_requests_total{route="/api",status="401"}': 1,
    'gatehouse_requests_total{route="/auth",status="200"}': 1,
    'gatehouse_requests_total{route="none",status="404"}': 1,
    'gatehouse_requests_total{route="none",status="400"}': 1,
    'gatehouse_request_duration_seconds_count{route="/api"}': 5,
    'gatehouse_sign_ins_total{result="succeeded"}': 1,
    'gatehouse_sign_ins_total{result="failed"}': 1,
    'gatehouse_identity_cache_lookups_total{result="hit"}': 2,
    'gatehouse_identity_cache_lookups_total{result="miss"}': 3,
    gatehouse_refreshes_total: 1,
    gatehouse_thefts_total: 1,
  });
  expect(JSON.stringify(samples)).not.toContain('mallory');
  expect((await gateway.send('/metrics')).status).toBe(404);
  expect((await send(`http://${listen}`, '/')).status).toBe(404);
  await expect(startGateway(gateway.settings)).rejects.toThrow(/already in use.*metrics\.listen/);
  await gateway.close();
  await expect(scrape(listen)).rejects.toThrow();
});

describeWith(['redis-server'], 'metrics', () => {
  test('show which store is down', async () => {
    const redis = await startRedis();
    const { listen } = await withMetrics({ redis: redis.url });
    await redis.stop();
    expect(await scrape(listen)).toMatchObject({
      'gatehouse_store_up{store="sessions"}': 0,
      'gatehouse_store_up{store="database"}': 1,
    });
  });
});

test.each(TRANSPORTS)(
  'trace context passes through %s, and the log ties it to the request id',
  async (transport) => {
    const gateway = await startGateway({
      upstreams: { app: { url: (await startUpstream()).url, transport } },
    });
    const traceId = '0123456789abcdef'.repeat(2);
    const headers = { traceparent: `00-${traceId}-00000000000000ff-01`, tracestate: 'shop=1' };
    const seen = (await (await gateway.signIn()).send('/', { headers })).body.headers;
    expect(seen).toMatchObject(headers);
    const line = await waitFor(() => gateway.logs.find(({ path }) => path === '/'), 'the log');
    expect(line).toMatchObject({ traceId, requestId: seen['x-request-id'] });
  },
);

describeWith(['script'], 'on a terminal', () => {
  test('the log is plain lines, with no control characters from what it quotes', async () => {
    const { file, port } = await writeConfig({ routes: [{ path: '/' }] }, join(tempDir(), 'a\x9b2J.yaml'));
    const command = `echo pid $$; exec '${process.execPath}' '${CLI}' serve --config '${file}'`;
    const terminal = await startProgram('script', ['-qfc', command, '/dev/null'], {
      port,
      env: { NO_COLOR: '1' },
    });
    await send(`http://127.0.0.1:${port}`, '/orders');
    await waitFor(() => terminal.output().includes('requestId'), 'the log');
    expect(terminal.output()).toMatch(/^\[\d\d:\d\d:\d\d\] INFO: request .*"path":"\/orders"/m);

    writeFileSync(file, 'routes: broken');
    process.kill(Number(/^pid (\d+)/.exec(terminal.output())[1]), 'SIGHUP');
    await waitFor(() => terminal.output().includes('not reloaded'), 'the log');
    expect(terminal.output()).toMatch(/ERROR: .*a\ufffd2J\.yaml/);
    await terminal.stop();
  });
});
