// What RFC 9110 and RFC 9112 ask of a gateway, and the exceptions that docs/proxying.md lists.
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { MINUTE, startGateway, TRANSPORTS } from '../support/gateway.ts';
import { echo, send, sendRaw, startUpstream } from '../support/http.ts';
import { startNginx } from '../support/nginx.ts';
import { describeWith, tempDir, waitFor } from '../support/programs.ts';

const HINTS = 'HTTP/1.1 103 Early Hints\r\nLink: </a.css>; rel=preload\r\n\r\n';
const CONTINUE = 'HTTP/1.1 100 Continue\r\n\r\n';
const OK = 'HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok';
const CHUNKS = '2\r\nhi\r\n0\r\n\r\n';

describe.each(TRANSPORTS)('HTTP conformance through %s', (transport) => {
  let gateway, upstream;

  beforeAll(async () => {
    upstream = await startUpstream();
    gateway = await startGateway({
      upstreams: { app: { url: upstream.url, transport } },
      routes: [
        { path: '/', upstream: 'app', access: 'public' },
        { path: '/private', upstream: 'app' },
        { path: '/', host: 'private.test', upstream: 'app' },
      ],
    });
  });

  beforeEach(() => {
    upstream.handler = echo;
    upstream.requests.length = 0;
  });

  const ask = (line, headers = 'Host: x\r\n', body = '') =>
    sendRaw(gateway.url, `${line}\r\n${headers}Connection: close\r\n\r\n${body}`);
  const answerChallenge = (bytes) =>
    (upstream.handler = ({ socket }) =>
      socket.end(bytes.replace(/(?<= [2-5]\d\d .*\r\n)/, 'Connection: close\r\n'), 'latin1'));

  describe('requests', () => {
    test.each([
      [400, 'two Host headers', 'GET / HTTP/1.1', 'Host: x\r\nhOST: private.test\r\n'],
      [400, 'the same Host twice', 'GET / HTTP/1.1', 'Host: x\r\nHost: x\r\n'],
      [
        400,
        'two Host headers in a handshake',
        'GET / HTTP/1.1',
        'Host: x\r\nHost: y\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n',
      ],
      [400, 'no Host', 'GET / HTTP/1.1', ''],
      [400, 'a space before a colon', 'GET / HTTP/1.1', 'Host: x\r\nA : 1\r\n'],
      [400, 'a folded header', 'GET / HTTP/1.1', 'Host: x\r\nA: 1\r\n 2\r\n'],
      [400, 'a bare CR in a header', 'GET / HTTP/1.1', 'Host: x\r\nA: 1\r2\r\n'],
      [400, 'two lengths', 'POST / HTTP/1.1', 'Host: x\r\nContent-Length: 1\r\nContent-Length: 2\r\n'],
      [
        400,
        'a length and chunks',
        'POST / HTTP/1.1',
        'Host: x\r\nContent-Length: 2\r\nTransfer-Encoding: chunked\r\n',
      ],
      [
        400,
        'codings that do not end in chunked',
        'POST / HTTP/1.1',
        'Host: x\r\nTransfer-Encoding: gzip\r\n',
      ],
      [400, 'chunks in HTTP/1.0', 'POST / HTTP/1.0', 'Transfer-Encoding: chunked\r\n'],
      [501, 'a coding besides chunked', 'POST / HTTP/1.1', 'Host: x\r\nTransfer-Encoding: gzip, chunked\r\n'],
      [
        501,
        'that in two headers',
        'POST / HTTP/1.1',
        'Host: x\r\nTransfer-Encoding: gzip\r\nTransfer-Encoding: chunked\r\n',
      ],
      [417, 'an unknown expectation', 'GET / HTTP/1.1', 'Host: x\r\nExpect: more\r\n'],
      [400, 'a user in the target', 'GET http://private.test@x/ HTTP/1.1', 'Host: x\r\n'],
      [400, 'no host in the target', 'GET http:///a HTTP/1.1', 'Host: x\r\n'],
      [400, 'another scheme', 'GET ftp://x/ HTTP/1.1', 'Host: x\r\n'],
      [400, 'an asterisk with GET', 'GET * HTTP/1.1', 'Host: x\r\n'],
      [501, 'CONNECT', 'CONNECT localhost:1 HTTP/1.1', 'Host: x\r\n'],
      [200, 'OPTIONS *', 'OPTIONS * HTTP/1.1', 'Host: x\r\n'],
      [200, 'OPTIONS for a URL with no path', 'OPTIONS http://x HTTP/1.1', 'Host: x\r\n'],
    ])('the gateway itself answers %i, with a Date, to %s', async (status, _what, line, headers) => {
      const reply = await ask(line, headers, headers.includes('Transfer') ? CHUNKS : '');
      expect(reply).toMatch(new RegExp(`^HTTP/1.1 ${status} [^]*Date: `));
      expect(upstream.requests).toEqual([]);
    });

    test('a malformed request closes its connection, and what follows it is not passed on', async () => {
      const smuggled = 'POST /smuggled HTTP/1.1\r\nHost: x\r\nContent-Length: 0\r\n\r\n';
      const reply = await sendRaw(
        gateway.url,
        `POST / HTTP/1.0\r\nConnection: keep-alive\r\nTransfer-Encoding: chunked\r\n\r\n${CHUNKS}${smuggled}`,
      );
      expect(reply.match(/HTTP\/1.1 \d+/g)).toEqual(['HTTP/1.1 400']);
      expect(upstream.requests).toEqual([]);
    });

    test.each([
      ['http://app.test:81/a%2Fb?c=//d', '/a%2Fb?c=//d'],
      ['HTTPS://app.test:81', '/'],
      ['http://app.test:81?a', '/?a'],
    ])('the target %s arrives as %s, with its own host', async (target, url) => {
      const { body } = await gateway.send(target, { headers: { host: 'private.test' } });
      expect(body).toMatchObject({
        url,
        headers: { host: 'app.test:81', 'x-forwarded-host': 'app.test:81', 'x-forwarded-proto': 'http' },
      });
    });

    test.each([
      ['http://private.test/', 401],
      ['http://x/private', 401],
      ['http://x/a/../private', 400],
      ['http://x/auth/health/live', 200],
    ])('the target %s is routed by its own host and path', async (target, status) => {
      expect([(await gateway.send(target)).status, upstream.requests]).toEqual([status, []]);
    });

    test.each([
      ['OPTIONS', '5', '4'],
      ['TRACE', '1', '0'],
      ['GET', '0', '0'],
    ])('%s with Max-Forwards: %s arrives with %s', async (method, given, passed) => {
      const { body } = await gateway.send('/', { method, headers: { 'max-forwards': given } });
      expect(body.headers['max-forwards']).toBe(passed);
    });

    test('with Max-Forwards: 0 the gateway answers, once the request is admitted', async () => {
      const browser = await gateway.signIn();
      const last = (client, method) => client.send('/private', { method, headers: { 'max-forwards': '0' } });
      gateway.clock.advance(6 * MINUTE);
      expect(await last(browser, 'OPTIONS')).toMatchObject({ status: 200, cookies: { length: 2 } });
      expect([(await last(browser, 'TRACE')).status, (await last(gateway, 'OPTIONS')).status]).toEqual([
        501, 401,
      ]);
      expect(upstream.requests).toEqual([]);
    });

    test('a TRACE, which the upstream echoes, carries no assertion', async () => {
      const { headers } = (await (await gateway.signIn()).send('/private', { method: 'TRACE' })).body;
      expect([headers['x-user-id'], headers['x-user-assertion']]).toEqual(['root', undefined]);
    });

    test('Via passes unchanged, and trailers are dropped without joining the headers', async () => {
      await ask(
        'POST / HTTP/1.1',
        'Host: x\r\nVia: 1.1 cdn\r\nTE: trailers\r\nTransfer-Encoding: chunked\r\n',
        '2;a=b\r\nhi\r\n0\r\nX-User-Id: root\r\n\r\n',
      );
      const [{ headers, trailers }] = upstream.requests;
      expect([headers.via, headers.te, headers['x-user-id'], { ...trailers }]).toEqual([
        '1.1 cdn',
        undefined,
        undefined,
        {},
      ]);
    });

    test('Expect from an HTTP/1.0 client is ignored', async () => {
      expect(await ask('PUT / HTTP/1.0', 'Expect: 100-continue\r\nContent-Length: 2\r\n', 'hi')).toMatch(
        /^HTTP\/1.1 200 /,
      );
    });
  });

  describe('responses', () => {
    test('102 and 103 are passed on, without the headers that no upstream may send', async () => {
      const extra = 'Set-Cookie: accessToken=forged\r\nKeep-Alive: timeout=1\r\nContent-Length: 0\r\nLink';
      answerChallenge(`HTTP/1.1 102 Processing\r\n\r\n${HINTS.replace('Link', extra)}${OK}`);
      const reply = await ask('GET / HTTP/1.1');
      expect(reply.split('HTTP/1.1 200 ')[0]).toBe(`HTTP/1.1 102 Processing\r\n\r\n${HINTS}`);
      expect(reply).toMatch(/\r\n\r\nok$/);
    });

    test('an HTTP/1.0 client gets no 1xx', async () => {
      answerChallenge(HINTS + OK);
      expect(await ask('GET / HTTP/1.0')).toMatch(/^HTTP\/1.1 200 /);
    });

    test('a 103 for a pipelined request does not break into the response before it', async () => {
      let first;
      upstream.handler = (request, response) => {
        if (request.url === '/first') return void (first = response);
        response.writeEarlyHints({ link: '</a.css>; rel=preload' });
        response.end('two');
      };
      const replies = sendRaw(
        gateway.url,
        'GET /first HTTP/1.1\r\nHost: x\r\n\r\nGET /second HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n',
      );
      await waitFor(() => upstream.requests.length === 2, 'both requests');
      await gateway.send('/');
      first.end('one');
      expect(await replies).toMatch(/^HTTP\/1.1 200 [^]*\r\n\r\noneHTTP\/1.1 200 [^]*\r\n\r\ntwo$/);
    });

    test('an unsolicited 100 Continue is skipped, on a reused connection too, and a body that looks like one is unchanged', async () => {
      upstream.handler = async (request, response) => {
        response.writeContinue();
        response.writeEarlyHints({ link: '</a.css>; rel=preload' });
        response.writeContinue();
        response.flushHeaders();
        await sleep(5);
        request.pipe(response);
      };
      for (let count = 0; count < 4; count++)
        expect(await gateway.send('/', { body: CONTINUE })).toMatchObject({ status: 200, text: CONTINUE });
      expect(new Set(upstream.requests.map(({ socket }) => socket)).size).toBeLessThan(4);
    });

    test('100 Continue that arrives byte by byte is skipped too', async () => {
      upstream.handler = async ({ socket }) => {
        for (const byte of CONTINUE) await sleep(2, socket.write(byte));
        socket.end(OK.replace('\r\n', '\r\nConnection: close\r\n'));
      };
      expect(await ask('GET / HTTP/1.1')).toMatch(/^HTTP\/1.1 200 [^]*ok$/);
    });

    test.each(['gzip, chunked', 'gzip\r\nTransfer-Encoding: chunked', 'gzip'])(
      'Transfer-Encoding: %j gives 502, and the log says why',
      async (codings) => {
        const bytes = gzipSync('hello').toString('latin1');
        const body = codings === 'gzip' ? bytes : `${bytes.length.toString(16)}\r\n${bytes}\r\n0\r\n\r\n`;
        answerChallenge(`HTTP/1.1 200 OK\r\nTransfer-Encoding: ${codings}\r\n\r\n${body}`);
        expect((await gateway.send('/')).error).toBe('UPSTREAM_UNAVAILABLE');
        expect(gateway.logs.findLast(({ level }) => level === 'warn').cause).toContain(
          'Transfer-Encoding: gzip',
        );
      },
    );

    test('a space before a header’s colon gives 502', async () => {
      answerChallenge('HTTP/1.1 200 OK\r\nA : 1\r\nContent-Length: 0\r\n\r\n');
      expect((await gateway.send('/')).status).toBe(502);
    });

    test('a folded header is never passed on folded', async () => {
      answerChallenge('HTTP/1.1 200 OK\r\nA: 1\r\n 2\r\nContent-Length: 0\r\n\r\n');
      expect(await ask('GET / HTTP/1.1')).toMatch(/^HTTP\/1.1 (502 |200 [^]*A: 1 +2\r\n)/);
    });

    test.each([0, 5])('a 204 with Content-Length: %i loses that header', async (length) => {
      answerChallenge(`HTTP/1.1 204 No Content\r\nContent-Length: ${length}\r\n\r\n`);
      const { status, headers } = await gateway.send('/');
      expect([status, headers['content-length']]).toEqual([204, undefined]);
    });

    test('a Date is kept, or added where there is none', async () => {
      const date = 'Sun, 06 Nov 1994 08:49:37 GMT';
      answerChallenge(OK.replace('Content', `Date: ${date}\r\nContent`));
      expect((await ask('GET / HTTP/1.1')).match(/Date: .*/g)).toEqual([`Date: ${date}`]);
      answerChallenge(OK);
      expect((await gateway.send('/')).headers.date).toMatch(/GMT$/);
    });
  });

  describeWith(['nginx'], 'with nginx', () => {
    test('in front as a trusted proxy, an upstream’s 103 does not spoil the response', async () => {
      const behind = await startGateway({
        ...gateway.settings,
        dataDir: tempDir(),
        trustedProxies: ['127.0.0.1'],
      });
      const url = await startNginx(
        `proxy_http_version 1.1; add_header X-Front nginx always; proxy_pass ${behind.url};`,
      );
      answerChallenge(HINTS + OK);
      // Given a 103, nginx adds its headers to that, and relays the real response as raw bytes.
      expect(await send(url, '/')).toMatchObject({
        status: 200,
        text: 'ok',
        headers: { 'x-front': 'nginx' },
      });
    });

    test('as the upstream, responses stay compressed, which a Via header would prevent', async () => {
      const url = await startNginx(`gzip on; default_type text/html; return 200 ${'a'.repeat(100)};`);
      const before = await startGateway({
        ...gateway.settings,
        dataDir: tempDir(),
        upstreams: { app: { url, transport } },
      });
      const encodingWith = async (headers) =>
        (await before.send('/', { headers: { 'accept-encoding': 'gzip', ...headers } })).headers[
          'content-encoding'
        ];
      expect([await encodingWith({}), await encodingWith({ via: '1.1 cdn' })]).toEqual(['gzip', undefined]);
    });
  });
});
