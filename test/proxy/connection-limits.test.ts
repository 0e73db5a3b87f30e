import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { APP, load } from '../support/config-files.ts';
import { startGateway, TRANSPORTS } from '../support/gateway.ts';
import { echo, open, sendRaw, startUpstream } from '../support/http.ts';
import { freePort, waitFor } from '../support/programs.ts';
import { acceptWebSockets, connectWebSocket } from '../support/web-sockets.ts';

const request = (line, more = '') => `${line} HTTP/1.1\r\nHost: x\r\n${more}\r\n`;
const LAST = request('GET /last', 'Connection: close\r\n');
const statusesIn = (text) => [...text.matchAll(/HTTP\/1\.1 (\d+)/g)].map(([, status]) => Number(status));

test('the default maxConnections leaves room for 5,000 WebSockets and as many requests', () => {
  expect(load(APP).config.upstreams.api.maxConnections).toBe(10_000);
});

describe.each(TRANSPORTS)('through %s', (transport) => {
  /** The upstream holds every request at /hold, and counts its connections. */
  async function start(settings = {}) {
    const held = [];
    const upstream = await startUpstream((incoming, response) =>
      incoming.url.startsWith('/hold') ? held.push(response) : echo(incoming, response),
    );
    const connections = { made: 0 };
    upstream.server.on('connection', () => connections.made++);
    const gateway = await startGateway({
      upstreams: {
        app: { url: upstream.url, transport, ...settings },
        other: { url: upstream.url, transport },
      },
      routes: [
        { path: '/', upstream: 'app', access: 'public' },
        { path: '/other', upstream: 'other', access: 'public' },
      ],
    });
    const holding = (count) => waitFor(() => held.length === count, `${count} held requests`);
    return { gateway, upstream, held, holding, connections };
  }

  describe('pipelined requests', () => {
    test('of 2,000 GETs on one connection, 8 reach a slow upstream at a time, and those past 128 get 503', async () => {
      const { gateway, upstream, held, holding, connections } = await start();
      const replies = sendRaw(gateway.url, request('GET /hold').repeat(1999) + LAST);
      await holding(8);
      expect((await gateway.send('/another-client')).status).toBe(200);
      expect([held.length, connections.made]).toEqual([8, 9]);

      upstream.handler = (_request, response) => response.end();
      for (const response of held) response.end();
      const text = await replies;
      const statuses = statusesIn(text);
      expect(statuses).toHaveLength(2000);
      expect(statuses.slice(0, 129)).toEqual([...Array(128).fill(200), 503]);
      expect(text).toContain('More than 128 requests are waiting');
    });

    test('are all answered in order, up to the limit of 128', async () => {
      const { gateway } = await start();
      const paths = Array.from({ length: 127 }, (_, number) => `/${number}`);
      const text = await sendRaw(gateway.url, paths.map((path) => request(`GET ${path}`)).join('') + LAST);
      expect([...text.matchAll(/"url":"(.*?)"/g)].map(([, url]) => url)).toEqual([...paths, '/last']);
    });

    test('a write waits for the requests before it, and those after it wait for the write', async () => {
      const { gateway, upstream, held, holding } = await start();
      const write = `${request('POST /hold-write', 'Content-Length: 2\r\n')}hi`;
      const replies = sendRaw(gateway.url, request('GET /hold-read') + write + LAST);
      for (const count of [1, 2]) {
        await holding(count);
        await gateway.send('/auth/health/live');
        expect(upstream.requests.map(({ url }) => url)).toEqual(
          ['/hold-read', '/hold-write'].slice(0, count),
        );
        held.at(-1).end();
      }
      expect(statusesIn(await replies)).toEqual([200, 200, 200]);
    });

    test('the gateway stops reading from a client that keeps sending', async () => {
      const { gateway, upstream, holding } = await start();
      const socket = connect(new URL(gateway.url).port, '127.0.0.1').on('error', () => {});
      const megabyte = request('GET /hold', `Padding: ${'x'.repeat(1000)}\r\n`).repeat(1000);
      let sent = 0;
      const writeMore = (error?) => !error && sent++ < 100 && socket.write(megabyte, writeMore);
      writeMore();
      await holding(8);
      for (let before = -1; before !== sent; await sleep(300)) before = sent;
      expect(sent).toBeLessThan(50);
      socket.destroy();
      upstream.stop();
    });
  });

  describe('maxConnections', () => {
    test('a burst of requests queues for that many connections', async () => {
      const { gateway, connections } = await start({ maxConnections: 2 });
      await gateway.send('/');
      const replies = await Promise.all(
        Array.from({ length: 12 }, (_, number) =>
          gateway.send('/', { body: number % 2 ? 'text' : undefined }),
        ),
      );
      expect(replies.map(({ status }) => status)).toEqual(Array(12).fill(200));
      expect(connections.made).toBe(2);
    });

    test('requests, streams and WebSockets all count, across a reload too; excess requests get 503 until there is room', async () => {
      const { gateway, upstream, held, holding } = await start({ maxConnections: 3 });
      acceptWebSockets(upstream);
      const webSocket = await connectWebSocket(gateway);
      const stream = open(gateway.url, '/hold').end();
      await holding(1);
      held[0].write('data');
      await once(stream, 'response');
      const slow = gateway.send('/hold');
      await holding(2);
      gateway.reload(gateway.settings);

      const refused = await Promise.all([
        gateway.send('/'),
        gateway.send('/', { body: 'x' }),
        connectWebSocket(gateway),
      ]);
      for (const reply of refused)
        expect(reply).toMatchObject({
          status: 503,
          headers: { 'x-gatehouse-error': 'UPSTREAM_BUSY', 'retry-after': '2' },
        });
      expect(upstream.requests).toHaveLength(2);
      expect((await gateway.send('/other')).status).toBe(200);

      webSocket.socket.close();
      stream.destroy();
      held[1].end();
      await slow;
      const again = [1, 2, 3].map(() => gateway.send('/hold'));
      await holding(5);
      for (const response of held.slice(2)) response.end();
      await Promise.all(again);
    });

    test('a timeout, a reset, a refused connection and a client that disconnects each release their connection', async () => {
      const unreachable = `http://127.0.0.1:${await freePort()}`;
      const { gateway, upstream, held, holding } = await start({ maxConnections: 1 });
      const reloadWith = (app) =>
        gateway.reload({
          ...gateway.settings,
          upstreams: { ...gateway.settings.upstreams, app: { transport, maxConnections: 1, ...app } },
        });
      const reset = gateway.send('/hold', { body: 'x' });
      await holding(1);
      held[0].socket.resetAndDestroy();
      expect((await reset).status).toBe(502);

      reloadWith({ url: (await startUpstream(() => {})).url, timeout: '100ms' });
      expect((await gateway.send('/')).status).toBe(504);

      reloadWith({ url: unreachable });
      for (const attempt of [() => gateway.send('/'), () => connectWebSocket(gateway)])
        expect((await attempt()).status).toBe(502);

      reloadWith({ url: upstream.url });
      const active = open(gateway.url, '/hold')
        .on('error', () => {})
        .end();
      await holding(2);
      const waiting = open(gateway.url, '/left')
        .on('error', () => {})
        .end();
      await once(waiting, 'finish');
      await gateway.send('/auth/health/live');
      waiting.destroy();
      await waitFor(() => gateway.logs.some(({ path }) => path === '/left'), 'the waiting client to leave');
      active.destroy();
      expect((await gateway.send('/')).status).toBe(200);
      expect(upstream.requests.map(({ url }) => url)).not.toContain('/left');
    });
  });
});
