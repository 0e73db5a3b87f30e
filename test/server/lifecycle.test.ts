import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Agent } from 'undici';
import { makeCertificate } from '../support/certificates.ts';
import { serve, writeConfig } from '../support/cli.ts';
import { ROOT_KEY, startGateway, TRANSPORTS } from '../support/gateway.ts';
import { echo, startUpstream } from '../support/http.ts';
import { atEnd, describeWith, waitFor } from '../support/programs.ts';
import { acceptWebSockets, connectWebSocket } from '../support/web-sockets.ts';

/** An upstream that keeps requests for /slow waiting until `finish`. */
async function startSlowUpstream() {
  const waiting = [];
  const upstream = await startUpstream((request, response) =>
    request.url === '/slow' ? waiting.push(response) : echo(request, response),
  );
  acceptWebSockets(upstream);
  return {
    url: upstream.url,
    arrival: () => waitFor(() => waiting.length > 0, 'the slow request'),
    finish: () => waiting.splice(0).forEach((response) => response.end('whole')),
  };
}

test('SIGHUP reloads under traffic with no request lost, and a bad file changes nothing', async () => {
  const upstream = await startSlowUpstream();
  const settings = (permissions) => ({
    log: { access: false },
    roles: { clerk: { permissions } },
    upstreams: Object.fromEntries(
      TRANSPORTS.map((transport) => [transport, { url: upstream.url, transport }]),
    ),
    routes: [
      { path: '/', upstream: TRANSPORTS[0] },
      { path: '/other', upstream: TRANSPORTS[1] },
      { path: '/orders', upstream: TRANSPORTS[0], permissions: ['orders.read'] },
    ],
  });
  const config = await writeConfig(settings([]));
  const gateway = await serve(config);
  const browser = await gateway.signIn(await gateway.addUser({ roles: ['clerk'] }));
  const hangUp = async (message) => {
    const count = () => gateway.output().split(message).length;
    const before = count();
    process.kill(gateway.pid, 'SIGHUP');
    await waitFor(() => count() > before, message);
  };

  // The clerk is left out, since the reload that removes a permission may rightly abort their responses.
  const bystander = await gateway.signIn(await gateway.addUser());
  let running = true;
  const statuses = new Set();
  const load = ['/', '/', '/other', '/other'].map(async (path) => {
    while (running) statuses.add((await bystander.send(path, { body: 'x' })).status);
  });
  const slow = browser.send('/slow');
  await upstream.arrival();
  for (const permissions of [['orders.read'], [], ['orders.read']]) {
    await writeConfig(
      { ...settings(permissions), listen: config.settings.listen, authPath: '/moved' },
      config.file,
    );
    await hangUp('Reloaded the config');
    expect((await browser.send('/orders')).status).toBe(permissions.length > 0 ? 200 : 403);
  }
  expect(gateway.output()).toMatch(/"settings":\["authPath"\].*only at a restart/);

  writeFileSync(config.file, 'routes: [{ path: /, upstream: gone }]');
  await hangUp('not reloaded');
  expect(gateway.output()).toMatch(/gone.*not reloaded/);
  expect((await browser.send('/orders')).status).toBe(200);
  running = false;
  upstream.finish();
  await Promise.all(load);
  expect([(await slow).text, [...statuses]]).toEqual(['whole', [200]]);
});

test('SIGTERM says it is draining, finishes requests, closes WebSockets and exits', async () => {
  const upstream = await startSlowUpstream();
  const gateway = await serve(
    await writeConfig({
      upstreams: { app: { url: upstream.url } },
      routes: [{ path: '/', upstream: 'app' }],
    }),
  );
  const browser = await gateway.signIn();
  const [socket, slow] = [await connectWebSocket(browser), browser.send('/slow')];
  await upstream.arrival();
  const exit = gateway.stop('SIGTERM');
  await waitFor(
    async () => (await gateway.send('/auth/health/ready')).error === 'DRAINING',
    'readiness to say so',
  );
  upstream.finish();
  expect(await slow).toMatchObject({ text: 'whole', headers: { connection: 'close' } });
  await socket.closed;
  expect(await exit).toEqual({ code: 0, signal: null });
});

test('a request that follows closely on the last is still served during a shutdown', async () => {
  // The test retries if a busy machine pauses for long enough to count as the end of the traffic.
  const reply = await waitFor(async () => {
    const gateway = await startGateway();
    const browser = await gateway.signIn();
    const closing = gateway.close();
    await sleep(20);
    return browser.send('/').finally(() => closing);
  }, 'an answer');
  expect(reply).toMatchObject({ status: 200, headers: { connection: 'close' } });
});

test('connections that are still open at shutdownTimeout are aborted', async () => {
  const upstream = await startSlowUpstream();
  const gateway = await startGateway({ shutdownTimeout: '100ms', upstreams: { app: { url: upstream.url } } });
  const slow = (await gateway.signIn()).send('/slow').catch((error) => error.code);
  await upstream.arrival();
  await gateway.close();
  expect(await slow).toBe('ECONNRESET');
});

test('an embedding server can pass its WebSocket upgrades to the gateway', async () => {
  const gateway = await startGateway();
  acceptWebSockets(gateway.upstream);
  const server = createServer(gateway.handleRequest).on('upgrade', gateway.handleUpgrade);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => server.close());
  const url = `http://127.0.0.1:${server.address().port}`;
  expect((await connectWebSocket({ url })).status).toBe(401);
  expect(await (await connectWebSocket((await gateway.signIn()).copy(url))).echo('hello')).toBe('hello');
});

describe('trustedProxies', () => {
  const headers = {
    'x-forwarded-for': '198.51.100.1, 203.0.113.9:4711, 10.0.0.2',
    'x-forwarded-proto': 'https',
    'x-forwarded-host': 'public.test',
    'x-forwarded-prefix': '/outer',
    'x-forwarded-port': '443',
    'x-request-id': 'from-the-balancer',
  };

  test('a trusted peer’s forwarding headers are used, up to the rightmost address that is not trusted', async () => {
    const browser = await (await startGateway({ trustedProxies: ['127.0.0.1', '10.0.0.0/8'] })).signIn();
    const seen = async (extra) =>
      (await browser.send('/', { headers: { ...headers, ...extra } })).body.headers;
    expect(await seen()).toMatchObject({
      ...headers,
      host: 'public.test',
      'x-forwarded-for': '203.0.113.9, 10.0.0.2, 127.0.0.1',
    });
    expect((await seen({ 'x-forwarded-for': '<script>' }))['x-forwarded-for']).toBe('127.0.0.1');
  });

  test('any other peer’s forwarding headers are ignored', async () => {
    const browser = await (await startGateway({ trustedProxies: ['10.0.0.0/8'] })).signIn();
    const { rawHeaders } = (await browser.send('/', { headers })).body;
    for (const value of Object.values(headers)) expect(rawHeaders).not.toContain(value);
  });
});

describeWith(['openssl'], 'tls', () => {
  test('serves https and wss with __Host- cookies, and a reload loads a new certificate', async () => {
    const certificate = makeCertificate();
    const gateway = await startGateway({ tls: certificate.files });
    acceptWebSockets(gateway.upstream);
    const login = (ca) =>
      new Agent({ connect: { ca }, pipelining: 0 }).request({
        origin: gateway.url,
        path: '/auth/login',
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ username: 'root', password: ROOT_KEY }),
      });
    const { headers } = await login(certificate.cert);
    expect(headers['strict-transport-security']).toMatch(/^max-age=\d+$/);
    const [cookie] = headers['set-cookie'][0].split(';');
    expect(cookie).toMatch(/^__Host-accessToken=/);
    const socket = await connectWebSocket({ url: gateway.url, cookie }, '/', { ca: certificate.cert });
    expect(await socket.echo('hello')).toBe('hello');

    const renewed = makeCertificate(undefined, certificate.folder);
    gateway.reload();
    expect((await login(renewed.cert)).statusCode).toBe(200);
  });
});

test.each(TRANSPORTS)(
  'a complete response is passed on although the user lost a permission meanwhile, through %s',
  async (transport) => {
    let held;
    const { url } = await startUpstream((_request, response) => (held = response));
    const gateway = await startGateway({
      roles: { clerk: { permissions: ['a.b'] } },
      upstreams: { app: { url, transport } },
    });
    const reply = (await gateway.signIn(await gateway.addUser({ roles: ['clerk'] }))).send('/');
    await waitFor(() => held, 'the request');
    gateway.reload({ ...gateway.settings, roles: { clerk: { permissions: [] } } });
    held.end('whole');
    expect((await reply).text).toBe('whole');
  },
);
