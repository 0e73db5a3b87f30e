import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { startGateway, TRANSPORTS } from '../support/gateway.ts';
import { echo, open, replyTo, startUpstream } from '../support/http.ts';

describe.each(TRANSPORTS)('non-conforming upstreams through %s', (transport) => {
  let gateway, upstream;

  beforeAll(async () => {
    upstream = await startUpstream();
    gateway = await startGateway({
      upstreams: { app: { url: upstream.url, transport } },
      routes: [{ path: '/', upstream: 'app', access: 'public' }],
    });
  });

  const answerChallenge = (bytes) => {
    upstream.handler = ({ socket }) => socket.end(bytes, 'latin1');
    return gateway.send('/');
  };

  test.each([
    ['ends its body by closing', 'HTTP/1.0 200 OK\r\n\r\nok'],
    ['gives no reason phrase', 'HTTP/1.1 200\r\nConnection: close\r\nContent-Length: 2\r\n\r\nok'],
    [
      'gives one that is not ASCII',
      'HTTP/1.1 200 Tr\xe8s bien \xe6\xb5\x8b\r\nConnection: close\r\nContent-Length: 2\r\n\r\nok',
    ],
    [
      'sends trailers',
      'HTTP/1.1 200 OK\r\nConnection: close\r\nTrailer: a\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nok\r\n0\r\na: 1\r\n\r\n',
    ],
  ])('an upstream that %s is understood', async (_what, bytes) => {
    expect(await answerChallenge(bytes)).toMatchObject({ status: 200, text: 'ok' });
  });

  test.each([
    ['speaks no HTTP', 'SSH-2.0\r\n'],
    [
      'switches protocols unasked',
      'HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n',
    ],
    ['answers 101 with no protocol', 'HTTP/1.1 101 Switching Protocols\r\n\r\n'],
    ['gives two lengths', 'HTTP/1.1 200 OK\r\nContent-Length: 2\r\nContent-Length: 3\r\n\r\nok'],
    [
      'gives a length and chunks',
      'HTTP/1.1 200 OK\r\nContent-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nok\r\n0\r\n\r\n',
    ],
    ['gives a status under 100', 'HTTP/1.1 099 Odd\r\nContent-Length: 0\r\n\r\n'],
  ])('an upstream that %s causes 502 at once', async (_what, bytes) => {
    expect((await answerChallenge(bytes)).error).toBe('UPSTREAM_UNAVAILABLE');
  });

  test('an upstream that sends an unsolicited 100 Continue is understood', async () => {
    const reply = await answerChallenge(
      'HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 204 No Content\r\nConnection: close\r\n\r\n',
    );
    expect(reply.status).toBe(204);
  });

  test('a body that is shorter than its Content-Length does not look complete to the client', async () => {
    await expect(
      answerChallenge('HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 9\r\n\r\nok'),
    ).rejects.toMatchObject({ code: 'ECONNRESET' });
  });

  test('an error response that comes before the upload has ended reaches the client', async () => {
    upstream.handler = (_request, response) => response.writeHead(413).end('too large');
    const request = open(gateway.url, '/', { method: 'PUT', headers: { 'content-length': 1e9 } });
    request.write('part');
    expect(await replyTo(request)).toMatchObject({ status: 413, text: 'too large', error: undefined });
    request.destroy();
    upstream.handler = echo;
    expect((await gateway.send('/next')).body.url).toBe('/next');
  });

  test('an upstream that answers while it still reads gets the whole upload', async () => {
    upstream.handler = (request, response) => request.pipe(response);
    const request = open(gateway.url, '/', { method: 'POST' });
    request.write('one');
    const [response] = await once(request, 'response');
    request.end('two');
    expect(String(await buffer(response))).toBe('onetwo');
  });
});
