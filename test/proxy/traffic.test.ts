import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:https';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { makeCertificate } from '../support/certificates.ts';
import { MINUTE, startGateway, TRANSPORTS } from '../support/gateway.ts';
import { echo, open, replyTo, sendRaw, startUpstream } from '../support/http.ts';
import { describeWith, freePort, waitFor } from '../support/programs.ts';
import { acceptWebSockets, connectWebSocket } from '../support/web-sockets.ts';

const closed = (emitter) => new Promise((resolve) => emitter.on('error', () => {}).on('close', resolve));

describe.each(TRANSPORTS)('traffic through %s', (transport) => {
  let gateway, upstream, second, browser, laterPort;

  beforeAll(async () => {
    [upstream, second, laterPort] = [await startUpstream(), await startUpstream(), await freePort()];
    gateway = await startGateway({
      allowedOrigins: ['http://spa.test'],
      upstreams: {
        app: { url: upstream.url, transport },
        brief: { url: upstream.url, transport, timeout: '300ms' },
        many: { url: [upstream.url, `http://127.0.0.1:${laterPort}`, second.url], transport },
      },
      routes: [
        { path: '/', upstream: 'app' },
        { path: '/open', upstream: 'app', access: 'public' },
        { path: '/brief', upstream: 'brief' },
        { path: '/many', upstream: 'many' },
        { path: '/small', upstream: 'app', maxBody: '1KB' },
        { path: '/app', upstream: 'app', stripPrefix: true },
      ],
    });
  });

  beforeEach(async () => {
    upstream.handler = echo;
    upstream.requests.length = second.requests.length = 0;
    browser = await gateway.signIn();
  });

  const start = (path, options = {}) =>
    open(gateway.url, path, { ...options, headers: { cookie: browser.cookie, ...options.headers } });

  /** The next request at the upstream, for the test to answer. */
  const nextArrival = () =>
    new Promise((resolve) => (upstream.handler = (request, response) => resolve({ request, response })));

  async function openStream(path = '/events') {
    const [arrival, request] = [nextArrival(), start(path).end()];
    const { response: source } = await arrival;
    source.writeHead(200, { 'Content-Type': 'text/event-stream' }).flushHeaders();
    const [stream] = await once(request, 'response');
    const pass = async (text) => (source.write(text), String((await once(stream, 'data'))[0]));
    return { source, stream, pass };
  }

  describe('HTTP', () => {
    test.each(['//a//b', '/a%2Fb/%c3%a9?q=%zz&r=//x?y', '/a/{b}|"c"?', "/it's/v1.2/.well"])(
      '%s passes byte for byte',
      async (target) => {
        expect((await browser.send(target)).body.url).toBe(target);
      },
    );

    test.each([
      ['HEAD', 200, { 'content-length': '5' }, ''],
      ['GET', 204, {}, ''],
      ['GET', 304, { etag: '"a"', 'content-length': '5' }, ''],
      ['GET', 206, { 'content-range': 'bytes 0-4/10', 'content-length': '5' }, 'hello'],
      ['PROPFIND', 207, {}, 'hello'],
    ])('%s answered with %i', async (method, status, headers, text) => {
      upstream.handler = (_request, response) => response.writeHead(status, headers).end('hello');
      for (let count = 0; count < 2; count++) {
        expect(await browser.send('/', { method, headers: { range: 'bytes=0-4' } })).toMatchObject({
          status,
          headers,
          text,
        });
      }
      expect(upstream.requests[0].headers.range).toBe('bytes=0-4');
    });

    test('repeated and non-ASCII headers pass both ways, and hop-by-hop ones do not', async () => {
      const name = Buffer.from('attachment; filename="测试"').toString('latin1');
      upstream.handler = ({ socket }) =>
        socket.end(
          `HTTP/1.1 103 Early Hints\r\n\r\nHTTP/1.1 200 Fine\r\nContent-Length: 2\r\nContent-Disposition: ${name}\r\n` +
            'Link: <a>\r\nLink: <b>\r\nConnection: close, X-Hop\r\nX-Hop: 1\r\n\r\nok',
          'latin1',
        );
      const reply = await browser.send('/', { headers: { 'X-Twice': ['1', '2'], 'X-Name': name } });
      expect(reply.rawHeaders.join()).toContain(`Content-Disposition,${name},Link,<a>,Link,<b>`);
      expect([reply.text, reply.headers['x-hop'], reply.headers.connection]).toEqual([
        'ok',
        undefined,
        'keep-alive',
      ]);
      expect(upstream.requests[0].rawHeaders.join()).toContain(`X-Twice,1,X-Twice,2,X-Name,${name}`);
    });

    test.each([
      ['DELETE', { 'transfer-encoding': 'chunked' }],
      ['OPTIONS', { 'transfer-encoding': 'chunked' }],
      ['GET', { 'transfer-encoding': 'chunked' }],
      ['GET', { 'content-length': 32, connection: 'content-length' }],
      ['POST', { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': 'AA' }],
    ])('the body of a %s with %j stays a body', async (method, headers) => {
      const body = 'GET /other HTTP/1.1\r\nHost: x\r\n\r\n';
      const seen = (await browser.send('/', { method, headers, body })).body;
      expect([atob(seen.body), seen.headers.upgrade, upstream.requests.length]).toEqual([body, undefined, 1]);
    });

    test('an HTTP/1.0 client with no Host gets a body that is not chunked', async () => {
      upstream.handler = (_request, response) => response.write('one', () => response.end('two'));
      expect(await sendRaw(gateway.url, 'GET /open HTTP/1.0\r\n\r\n')).toMatch(
        /^HTTP\/1.1 200 .*\r\n\r\nonetwo$/s,
      );
    });

    test('100 Continue comes only to a request that is admitted', async () => {
      const headers = { expect: '100-continue', 'content-length': 4 };
      const admitted = start('/', { method: 'PUT', headers }).on('continue', () => admitted.end('data'));
      expect(atob((await replyTo(admitted)).body.body)).toBe('data');
      const refused = await sendRaw(
        gateway.url,
        'PUT / HTTP/1.1\r\nHost: x\r\nExpect: 100-continue\r\nContent-Length: 4\r\n\r\n',
      );
      expect(refused).toMatch(/^HTTP\/1.1 401 /);
    });

    test('maxBody applies to a declared length and to a chunked body', async () => {
      const chunked = { 'transfer-encoding': 'chunked' };
      for (const headers of [{}, chunked]) {
        expect((await browser.send('/small', { body: Buffer.alloc(1024), headers })).status).toBe(200);
        for (const size of [1025, 3_000_000]) {
          expect((await browser.send('/small', { body: Buffer.alloc(size), headers })).error).toBe(
            'BODY_TOO_LARGE',
          );
        }
      }
      expect(upstream.requests.filter(({ complete }) => complete)).toHaveLength(2);
    });
  });

  describe('streams', () => {
    test('headers and events arrive as they are sent; neither silence nor an expired token closes a stream', async () => {
      const { pass, source } = await openStream('/brief');
      expect(await pass('data: 1\n\n')).toBe('data: 1\n\n');
      gateway.clock.advance(10 * MINUTE);
      await sleep(500);
      expect(await pass('data: 2\n\n')).toBe('data: 2\n\n');
      source.end();
    });

    test('a slow upload does not count toward the upstream’s timeout', async () => {
      const request = start('/brief', { method: 'POST' });
      request.write('one');
      await sleep(700);
      expect(atob((await replyTo(request.end('two'))).body.body)).toBe('onetwo');
    });

    test.each(['download', 'upload'])(
      'a reader that pauses applies backpressure to a %s, and then gets the same bytes',
      async (direction) => {
        const [chunk, total] = [randomBytes(1 << 20), 96];
        let taken = 0;
        const source = Readable.from(
          (function* () {
            while (taken < total) yield (taken++, chunk);
          })(),
          { objectMode: false },
        );
        const [arrival, request] = [nextArrival(), start('/', { method: 'POST' })];
        if (direction === 'upload') source.pipe(request);
        else request.end();
        const received = await arrival;
        if (direction === 'download') source.pipe(received.response);
        const reader = direction === 'upload' ? received.request : (await once(request, 'response'))[0];

        for (let before = -1; before !== taken; await sleep(150)) before = taken;
        expect(taken).toBeLessThan(total / 2);
        const [got, expected] = [createHash('md5'), createHash('md5')];
        for await (const bytes of reader) got.update(bytes);
        for (let count = 0; count < total; count++) expected.update(chunk);
        expect(got.digest('hex')).toBe(expected.digest('hex'));
        if (direction === 'upload') await Promise.all([replyTo(request), received.response.end()]);
      },
    );

    test('a client that disconnects frees the upstream: before the headers, mid-body and mid-upload', async () => {
      for (const method of ['GET', 'POST']) {
        const [arrival, request] = [nextArrival(), start('/', { method }).on('error', () => {})];
        if (method === 'GET') request.end();
        else request.write('part');
        const { socket } = (await arrival).request;
        await Promise.all([closed(socket), request.destroy()]);
      }
      const { source, stream, pass } = await openStream();
      await pass('some');
      await Promise.all([closed(source.socket), stream.destroy()]);
      expect(upstream.requests.map(({ socket }) => socket.destroyed)).toEqual([true, true, true]);
    });

    test('a client that disconnects with pipelined requests still queued frees the upstream', async () => {
      upstream.handler = () => {};
      const socket = connect(new URL(gateway.url).port, '127.0.0.1');
      socket.write('GET /open HTTP/1.1\r\nHost: x\r\n\r\n'.repeat(3));
      await waitFor(() => upstream.requests.length === 3, 'all three');
      socket.destroy();
      await waitFor(() => upstream.requests.every((request) => request.socket.destroyed), 'all to close');
    });

    test('an upstream that dies mid-body breaks the connection, for HTTP/1.0 too', async () => {
      const { source, stream, pass } = await openStream();
      await pass('some');
      source.socket.destroy();
      await expect(buffer(stream)).rejects.toMatchObject({ code: 'ECONNRESET' });

      const [arrival, socket] = [nextArrival(), connect(new URL(gateway.url).port, '127.0.0.1')];
      socket.write('GET /open HTTP/1.0\r\n\r\n');
      const { response } = await arrival;
      response.write('some');
      await once(socket, 'data');
      response.socket.destroy();
      await expect(once(socket, 'close')).rejects.toMatchObject({ code: 'ECONNRESET' });
    });

    test('a logout closes that session’s streams and uploads, and no other’s', async () => {
      const leaving = browser;
      const { source, stream } = await openStream();
      const [arrival, upload] = [nextArrival(), start('/', { method: 'POST' })];
      upload.write('part');
      const uploading = (await arrival).request;
      browser = await gateway.signIn();
      const other = await openStream();

      const ends = [replyTo(upload), closed(stream), closed(source), closed(uploading)];
      await leaving.post('/auth/logout');
      expect((await Promise.all(ends))[0].error).toBe('SESSION_ENDED');
      expect([stream.complete, uploading.complete, await other.pass('still')]).toEqual([
        false,
        false,
        'still',
      ]);
      other.source.end();
      upload.destroy();
    });
  });

  describe('upstream members', () => {
    test('a connection reset is retried once for a GET with no body, and never for a POST', async () => {
      let resets;
      upstream.handler = (request, response) =>
        resets-- > 0 ? request.socket.resetAndDestroy() : response.end();
      const outcome = async (count, options) => {
        resets = 0;
        await browser.send('/');
        [resets, upstream.requests.length] = [count, 0];
        return [(await browser.send('/', options)).status, upstream.requests.length];
      };
      expect(await outcome(1)).toEqual([200, 2]);
      expect(await outcome(5)).toEqual([502, 2]);
      expect(await outcome(1, { method: 'POST' })).toEqual([502, 1]);
      expect(await outcome(1, { body: 'x' })).toEqual([502, 1]);
    });

    test('share the load; one that refuses connections is skipped, with no body lost, and used again later', async () => {
      const body = randomBytes(200_000);
      for (let count = 0; count < 10; count++) {
        expect((await browser.send('/many', { body })).body.body).toBe(body.toString('base64'));
      }
      expect([upstream.requests.length, second.requests.length]).toEqual([5, 5]);
      const third = await startUpstream(echo, { port: laterPort });
      await waitFor(
        async () => (await browser.send('/many'), third.requests.length > 0),
        'the third member to be used',
      );
    });
  });

  describe('stripPrefix', () => {
    test.each([
      ['/app', '/'],
      ['/app?a=1', '/?a=1'],
      ['/app/x%2Fy//z?app', '/x%2Fy//z?app'],
    ])('%s arrives as %s', async (target, url) => {
      expect((await browser.send(target)).body).toMatchObject({
        url,
        headers: { 'x-forwarded-prefix': '/app' },
      });
    });

    test('redirects and cookie paths are mapped back', async () => {
      const untouched = ['/app/next', '/app?x', 'next', 'https://other.invalid/next', '//other.invalid/next'];
      for (const [location, expected] of [
        ['/next?a=1', '/app/next?a=1'],
        ['/apple', '/app/apple'],
        [`${upstream.url}/next`, `${gateway.url}/app/next`],
        [`${gateway.url}/next`, `${gateway.url}/app/next`],
        ...untouched.map((each) => [each, each]),
      ]) {
        upstream.handler = (_request, response) => response.writeHead(302, { location }).end();
        expect((await browser.send('/app')).headers.location).toBe(expected);
      }
      const cookies = [
        'a=1; Path=/; HttpOnly',
        'b=2; path=/x',
        'c=3; Path=/app/x',
        'd=4',
        '__Host-e=5; Path=/',
      ];
      upstream.handler = (_request, response) => response.setHeader('Set-Cookie', cookies).end();
      expect((await browser.send('/app')).cookies).toEqual([
        'a=1; Path=/app; HttpOnly',
        'b=2; path=/app/x',
        ...cookies.slice(2),
      ]);
    });
  });

  describe('CORS', () => {
    const origin = 'http://spa.test';
    const allowed = { 'access-control-allow-origin': origin, 'access-control-allow-credentials': 'true' };

    test('a preflight from an allowed origin needs no sign-in', async () => {
      const headers = { 'access-control-request-method': 'PUT', 'access-control-request-headers': 'x-a' };
      for (const path of ['/', '/auth/login']) {
        expect(
          await gateway.send(path, { method: 'OPTIONS', headers: { ...headers, origin } }),
        ).toMatchObject({
          status: 204,
          headers: {
            ...allowed,
            'access-control-allow-methods': 'PUT',
            'access-control-allow-headers': 'x-a',
          },
        });
      }
      const foreign = await gateway.send('/', {
        method: 'OPTIONS',
        headers: { ...headers, origin: 'http://other.test' },
      });
      expect([foreign.status, foreign.headers['access-control-allow-origin'], upstream.requests]).toEqual([
        401,
        undefined,
        [],
      ]);
    });

    test.each([
      ['Origin', 'Origin'],
      ['Accept', 'Accept, Origin'],
    ])(
      'there is one allow-origin header, on errors too, when the upstream varies by %s',
      async (theirs, vary) => {
        const headers = {
          'Access-Control-Allow-Origin': '*',
          'Access-Control-Allow-Credentials': 'true',
          Vary: theirs,
          'Set-Cookie': ['a=1', 'b=2'],
        };
        upstream.handler = (_request, response) => response.writeHead(200, headers).end();
        expect((await browser.send('/', { headers: { origin } })).headers).toMatchObject({
          ...allowed,
          vary,
          'set-cookie': ['a=1', 'b=2'],
        });
        for (const path of ['/', '/auth/me']) {
          expect(await gateway.send(path, { headers: { origin } })).toMatchObject({
            status: 401,
            headers: { ...allowed, vary: 'Origin' },
          });
        }
        const foreign = await browser.send('/', { headers: { origin: 'http://other.test' } });
        expect(foreign.headers['access-control-allow-credentials']).toBeUndefined();
      },
    );
  });

  describeWith(['openssl'], 'an https upstream', () => {
    test('is checked against its private CA and its own name, whatever Host the client sent', async () => {
      const secureUpstream = async ({ cert, key, files }) => {
        const server = await startUpstream(echo, {
          create: (options, handler) => createServer({ ...options, cert, key }, handler),
        });
        acceptWebSockets(server);
        return { url: server.url.replace('http', 'https'), transport, ca: files.cert };
      };
      const good = await secureUpstream(makeCertificate());
      const upstreams = {
        good,
        unknown: { url: good.url, transport },
        misnamed: await secureUpstream(makeCertificate('DNS:app.test')),
      };
      const secure = await startGateway({
        upstreams,
        routes: Object.keys(upstreams).map((name) => ({
          path: `/${name}`,
          upstream: name,
          access: 'public',
        })),
      });
      const headers = { host: 'app.test' };
      for (const [name, statuses] of Object.entries({
        good: [200, 101],
        unknown: [502, 502],
        misnamed: [502, 502],
      })) {
        const replies = [
          await secure.send(`/${name}`, { body: 'x', headers }),
          await connectWebSocket(secure, `/${name}`, { headers }),
        ];
        expect(replies.map(({ status }) => status)).toEqual(statuses);
      }
    });
  });
});
