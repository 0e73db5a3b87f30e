import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { bearer, MINUTE, startGateway, TRANSPORTS } from '../support/gateway.ts';
import { sendRaw, startUpstream } from '../support/http.ts';
import { freePort, waitFor } from '../support/programs.ts';
import { acceptWebSockets, connectWebSocket } from '../support/web-sockets.ts';

const handshake = (path) =>
  `GET ${path} HTTP/1.1\r\nHost: x\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n` +
  'Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n';

describe.each(TRANSPORTS)('WebSockets to an upstream on %s', (transport) => {
  let gateway, first, second, plain, user, browser;

  beforeAll(async () => {
    const servers = [await startUpstream(), await startUpstream()];
    [first, second] = servers.map(acceptWebSockets);
    plain = await startUpstream();
    const down = `http://127.0.0.1:${await freePort()}`;
    gateway = await startGateway({
      roles: { clerk: {} },
      upstreams: {
        first: { url: [down, servers[0].url], transport, timeout: '300ms' },
        second: { url: servers[1].url, transport },
        plain: { url: plain.url, transport, timeout: '1s' },
        down: { url: down, transport },
      },
      routes: [
        { path: '/', upstream: 'first' },
        { path: '/admin', upstream: 'first', roles: ['admin'] },
        { path: '/second', upstream: 'second', stripPrefix: true },
        { path: '/plain', upstream: 'plain', access: 'public' },
        { path: '/down', upstream: 'down', access: 'public' },
      ],
    });
  });

  beforeEach(async () => {
    first.handshakes.length = second.handshakes.length = plain.requests.length = 0;
    user = await gateway.addUser({ roles: ['clerk'] });
    browser = await gateway.signIn(user);
  });

  test('a handshake as the very first request reaches the right upstream once, with the identity and no tokens', async () => {
    const headers = { cookie: `${browser.cookie}; theme=dark`, X_User_Id: 'forged' };
    const { echo, socket } = await connectWebSocket(browser, '/second/a//b?c', {
      headers,
      protocols: ['chat'],
    });
    expect([await echo('hello'), socket.protocol, first.handshakes]).toEqual(['hello', 'chat', []]);
    expect(second.handshakes).toMatchObject([
      { url: '/a//b?c', headers: { 'x-user-id': user.id, cookie: 'theme=dark' } },
    ]);
    expect(second.handshakes[0].rawHeaders).not.toContain('forged');
  });

  test('a handshake is authorized like any request, and a rejected one never reaches the upstream', async () => {
    await browser.send('/');
    const replies = [
      await connectWebSocket(gateway, '/', { headers: { accept: 'text/html' } }),
      await connectWebSocket(browser, '/admin'),
      await connectWebSocket(browser, '/', { origin: 'http://other.test' }),
      await connectWebSocket(browser, '/%61dmin'),
      await connectWebSocket(browser, '/auth/nothing'),
    ];
    expect(replies.map(({ headers }) => headers['x-gatehouse-error'])).toEqual([
      'UNAUTHENTICATED',
      'FORBIDDEN',
      'CROSS_SITE_REQUEST',
      'AMBIGUOUS_PATH',
      'NOT_FOUND',
    ]);
    expect(first.handshakes).toEqual([]);
    expect(
      (await connectWebSocket(gateway, '/', bearer((await gateway.tokens(user)).accessToken))).status,
    ).toBe(101);
  });

  test('a handshake carries the cookies of a refresh, and not an upstream’s cookies of the same names', async () => {
    first.once('headers', (headers) => headers.push('Set-Cookie: a=1', 'Set-Cookie: accessToken=x'));
    gateway.clock.advance(5 * MINUTE);
    const { headers, echo } = await connectWebSocket(browser);
    expect(headers['set-cookie']).toEqual([
      'a=1',
      expect.stringMatching(/^accessToken=ey/),
      expect.stringMatching(/^refreshToken=ey/),
    ]);
    expect(await echo('x'.repeat(3_000_000))).toHaveLength(3_000_000);
  });

  test('when the upstream is down, refuses or does not respond, the client gets the error and the socket closes', async () => {
    expect(await sendRaw(gateway.url, handshake('/down'))).toMatch(/^HTTP\/1.1 502 /);
    plain.handler = (_request, response) => response.writeHead(404, { 'Content-Length': 2 }).end('no');
    // What follows a refused handshake must not reach the upstream as a request of its own.
    const reply = await sendRaw(gateway.url, `${handshake('/plain')}GET /secret HTTP/1.1\r\nHost: x\r\n\r\n`);
    expect(reply).toMatch(/^HTTP\/1.1 404 .*\r\n\r\nno$/s);
    plain.handler = () => {};
    expect(await sendRaw(gateway.url, handshake('/plain'))).toMatch(/^HTTP\/1.1 504 /);
    expect(plain.requests.map(({ url }) => url)).toEqual(['/plain', '/plain']);
    await waitFor(
      () => plain.requests.every(({ socket }) => socket.destroyed),
      'the upstream’s sockets to close',
    );
  });

  test.each(['end', 'resetAndDestroy'])(
    'a client that disconnects by %s during the handshake frees the upstream',
    async (leave) => {
      const arrived = new Promise((resolve) => (plain.handler = resolve));
      const socket = connect(new URL(gateway.url).port, '127.0.0.1');
      socket.write(handshake('/plain'));
      const request = await arrived;
      socket[leave]();
      await once(request.socket, 'close');
      expect(socket.bytesRead).toBe(0);
    },
  );

  test('closing either side of a socket closes the other', async () => {
    const one = await connectWebSocket(browser);
    first.handshakes[0].socket.resetAndDestroy();
    expect(await one.closed).toBe(1006);
    (await connectWebSocket(browser)).socket.terminate();
    await waitFor(() => first.handshakes[1].socket.destroyed, 'the upstream’s side to close');
    const polite = await connectWebSocket(browser);
    polite.socket.close(4000);
    expect(await polite.closed).toBe(4000);
  });

  test('silence and an expired token leave a socket open; a logout closes it, and no other session’s', async () => {
    const [own, other] = [
      await connectWebSocket(browser),
      await connectWebSocket(await gateway.signIn(user)),
    ];
    gateway.clock.advance(10 * MINUTE);
    await sleep(500);
    expect(await own.echo('open')).toBe('open');
    await browser.post('/auth/logout');
    await own.closed;
    await waitFor(() => first.handshakes[0].socket.destroyed, 'the upstream’s side to close');
    expect(await other.echo('open')).toBe('open');
  });

  test('a reload leaves a socket open, unless the new rules would reject it', async () => {
    const [kept, refused] = [await connectWebSocket(browser), await connectWebSocket(browser, '/vault')];
    const { settings } = gateway;
    gateway.reload({
      ...settings,
      routes: [...settings.routes, { path: '/vault', upstream: 'first', roles: ['admin'] }],
    });
    await refused.closed;
    expect(await kept.echo('open')).toBe('open');
  });
});
