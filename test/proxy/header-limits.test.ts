import { startGateway, TRANSPORTS } from '../support/gateway.ts';
import { echo, sendRaw, startUpstream } from '../support/http.ts';

const KB = 1024;
const HANDSHAKE = 'Connection: Upgrade\r\nUpgrade: websocket\r\n';
const numbered = (count) => Array.from({ length: count }, (_, number) => `h${number}: 1\r\n`).join('');

let late;

// Node times headers by its own clock, so this wait is real. It runs beside the other tests.
beforeAll(async () => {
  const { url } = await startGateway();
  const startedAt = performance.now();
  late = sendRaw(url, 'GET / HTTP/1.1\r\nHost: x\r\n').then((reply) => [
    reply,
    performance.now() - startedAt,
  ]);
});

describe.each(TRANSPORTS)('header limits through %s', (transport) => {
  let gateway, upstream;

  beforeAll(async () => {
    upstream = await startUpstream();
    upstream.server.maxHeadersCount = 0;
    gateway = await startGateway({
      upstreams: { app: { url: upstream.url, transport } },
      routes: [{ path: '/', upstream: 'app', access: 'public' }],
    });
  });

  beforeEach(() => {
    upstream.handler = echo;
    upstream.requests.length = 0;
  });

  const ask = (headers) => sendRaw(gateway.url, `GET / HTTP/1.1\r\nHost: x\r\n${headers}\r\n`);

  describe.each([
    ['a request', 'Connection: close\r\n'],
    ['a WebSocket handshake', HANDSHAKE],
  ])('%s', (_kind, opening) => {
    const answerChallenge = (headers) => {
      upstream.handler = ({ socket }) =>
        socket.end(`HTTP/1.1 200 OK\r\nConnection: close\r\n${headers}Content-Length: 2\r\n\r\nok`);
      return ask(opening);
    };

    test('may have 32 KB of headers, in any number', async () => {
      for (const headers of [`big: ${'x'.repeat(31 * KB)}\r\n`, numbered(2500)]) {
        expect(await ask(opening + headers)).toMatch(/^HTTP\/1.1 200 /);
        const seen = upstream.requests.at(-1).rawHeaders.join();
        expect(
          seen.includes(
            headers
              .trim()
              .split(/: |\r\n/)
              .join(),
          ),
        ).toBe(true);
      }
    });

    test('with more gets 431, and the upstream sees nothing', async () => {
      const reply = await ask(`${opening}big: ${'x'.repeat(33 * KB)}\r\n`);
      expect(reply).toMatch(/^HTTP\/1.1 431 .*HEADERS_TOO_LARGE/s);
      expect(upstream.requests).toEqual([]);
    });

    test.each([
      ['one large header', `big: ${'x'.repeat(63 * KB)}\r\n`],
      ['many headers', numbered(2500)],
    ])('gets an upstream’s answer with %s whole', async (_what, headers) => {
      const reply = await answerChallenge(headers);
      expect([reply.slice(0, 15), reply.includes(headers)]).toEqual(['HTTP/1.1 200 OK', true]);
    });

    test('gets 502 if the upstream’s headers are over 64 KB', async () => {
      expect(await answerChallenge(`big: ${'x'.repeat(65 * KB)}\r\n`)).toMatch(/^HTTP\/1.1 502 /);
    });
  });
});

test('a request whose headers are incomplete after 20 s gets 408', async () => {
  const [reply, waited] = await late;
  expect(reply).toMatch(/^HTTP\/1.1 408 .*REQUEST_TIMEOUT/s);
  expect(waited).toBeGreaterThan(19_000);
}, 60_000);
