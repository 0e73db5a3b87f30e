import { serve, writeConfig } from '../support/cli.ts';
import { sendRaw, startUpstream } from '../support/http.ts';

// The gateway runs as a separate process, since the test looks for an uncaught exception.
let gateway, upstream;
beforeAll(async () => {
  upstream = await startUpstream();
  const routes = [{ path: '/', upstream: 'app', access: 'public' }];
  gateway = await serve(await writeConfig({ upstreams: { app: { url: upstream.url } }, routes }));
  await gateway.send('/');
});

const request = (line, more = '') => `${line} HTTP/1.1\r\nHost: x\r\n${more}\r\n`;

describe.each(['GET /auth/health/live', 'DELETE /app', 'GET /a/../b'])(
  'pipelined after %s in one write',
  (first) => {
    test.each([
      ['a handshake', request('GET /', 'Connection: Upgrade\r\nUpgrade: websocket\r\n')],
      ['a CONNECT', request('CONNECT localhost:1', 'Connection: close\r\n')],
      ['an HTTP/2 preface', 'PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n'],
      ['garbage', '\x00\x01\r\n\r\n'],
    ])(
      '%s closes only that connection, and no request is forwarded without its client address',
      async (_, second) => {
        await sendRaw(gateway.url, request(first) + second).catch(() => 'reset');
        expect((await gateway.send('/')).status).toBe(200);
        expect(new Set(upstream.requests.map(({ headers }) => headers['x-forwarded-for']))).toEqual(
          new Set(['127.0.0.1']),
        );
        expect(gateway.output()).not.toContain('"address":""');
      },
    );
  },
);
