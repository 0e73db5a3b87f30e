import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createGateway } from '../../src/index.js';
import { createClients, ROOT_KEY, TRANSPORTS } from '../support/gateway.ts';
import { echo, sendRaw, startUpstream } from '../support/http.ts';
import { atEnd, tempDir, waitFor } from '../support/programs.ts';

describe.each(TRANSPORTS)('embedded requests through %s', (transport) => {
  const storage = new AsyncLocalStorage();
  /** What the host program saw: the step, the request that it was for, and the request whose context it ran in. */
  const seen = [];
  const note = (step, id) => id?.startsWith('id-') && seen.push({ step, id, context: storage.getStore() });
  let clients;

  beforeAll(async () => {
    const upstream = await startUpstream((request, response) =>
      request.url === '/reset' ? request.socket.destroy() : echo(request, response),
    );
    const log = (fields, message) => fields.requestId && note(message, fields.requestId);
    const gateway = await createGateway(
      {
        dataDir: tempDir(),
        trustedProxies: ['127.0.0.1'],
        forwardAuth: false,
        signIn: { bcryptCost: 4 },
        // Few connections, so that requests share them and wait for each other.
        upstreams: { app: { url: upstream.url, transport, maxConnections: 3 } },
        routes: [{ path: '/', upstream: 'app' }],
      },
      { env: { GATEHOUSE_ROOT_KEY: ROOT_KEY }, logger: { debug: log, info: log, warn: log, error: log } },
    );
    const server = createServer((request, response) => {
      const id = request.headers['x-request-id'];
      for (const step of ['writeHead', 'end']) {
        const original = response[step].bind(response);
        response[step] = (...parts) => (note(step, id), original(...parts));
      }
      response.on('finish', () => note('finish', id));
      storage.run(id, () => gateway.handleRequest(request, response));
    });
    atEnd(() => gateway.close().then(() => server.close().closeAllConnections()));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    clients = createClients(`http://127.0.0.1:${server.address().port}`);
  });

  async function expectOwnContexts(count) {
    await waitFor(() => seen.filter(({ step }) => step === 'request').length === count, 'the access log');
    expect(seen.filter(({ step }) => step === 'end')).toHaveLength(count);
    expect(seen.filter(({ id, context }) => id !== context)).toEqual([]);
  }

  async function signIn() {
    const browser = await clients.signIn();
    seen.length = 0;
    return browser;
  }

  test.each(['/', '/reset', '/auth/me'])(
    'eight at once to %s each run in their own AsyncLocalStorage context',
    async (path) => {
      const browser = await signIn();
      for (const round of ['cold', 'warm']) {
        await Promise.all(
          Array.from({ length: 8 }, (_, number) =>
            browser.send(path, { headers: { 'x-request-id': `id-${round}-${number}` } }),
          ),
        );
      }
      await expectOwnContexts(16);
    },
  );

  test('queued pipelined requests each run in their own AsyncLocalStorage context', async () => {
    const { cookie } = await signIn();
    const requests = Array.from(
      { length: 12 },
      (_, number) =>
        `GET / HTTP/1.1\r\nHost: x\r\nCookie: ${cookie}\r\nX-Request-Id: id-${number}\r\nConnection: ${number === 11 ? 'close' : 'keep-alive'}\r\n\r\n`,
    );
    await sendRaw(clients.url, requests.join(''));
    await expectOwnContexts(12);
  });
});
