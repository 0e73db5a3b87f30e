// An app with no sign-in code of its own. The gateway decides who gets in, and `gatehouse/upstream`
// verifies its assertion.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { adminPage, homePage, missingPage, publicPage } from './page.js';

/**
 * @typedef {import('node:http').IncomingMessage} Request
 * @typedef {import('gatehouse/upstream').GatehouseUser} User
 * @typedef {(request: Request) => Promise<User>} Verify
 * @typedef {{ status?: number, type?: string, body: string | Buffer }} Answer
 */

/** Under /public, so that the public page can load them too. */
const FILES = new Map([
  ['/public/style.css', { type: 'text/css', url: new URL('style.css', import.meta.url) }],
  ['/public/browser.js', { type: 'text/javascript', url: new URL('browser.js', import.meta.url) }],
  // The client is one file with no imports, so it needs no bundler.
  ['/public/client.js', { type: 'text/javascript', url: new URL(import.meta.resolve('gatehouse/client')) }],
]);

/**
 * Starts the app on a free loopback port and returns its URL. It never keeps the process alive.
 * @param {{ issuer: string, keysUrl: string }} gateway
 */
export async function startExampleApp(gateway) {
  // Loaded when first needed, only because this app shares the gateway's start-up.
  /** @type {Verify | undefined} */
  let verifier;
  /** @type {import('ws').WebSocketServer | undefined} */
  let sockets;
  /** @type {Verify} */
  const verify = async (request) =>
    (verifier ??= (await import('gatehouse/upstream')).createVerifier({ ...gateway, audience: 'app' }))(
      request,
    );

  const server = createServer((request, response) => {
    answer(request, verify)
      .catch((error) => ({ status: error.status ?? 500, type: 'text/plain', body: error.message }))
      .then(({ status = 200, type = 'text/html', body }) => {
        response.writeHead(status, {
          'Content-Type': `${type}; charset=utf-8`,
          'Content-Security-Policy': "default-src 'self'; img-src data:; frame-ancestors 'none'",
          'X-Content-Type-Options': 'nosniff',
          // Otherwise the back button would show a page after logout.
          'Cache-Control': 'no-store',
        });
        response.end(body);
      });
  });

  server.on('upgrade', async (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    try {
      const [user, { WebSocketServer }] = await Promise.all([verify(request), import('ws')]);
      sockets ??= new WebSocketServer({ noServer: true });
      sockets.handleUpgrade(request, socket, head, (client) => tellTime(client, user));
    } catch {
      socket.end('HTTP/1.1 401 Unauthorized\r\nContent-Length: 0\r\n\r\n');
    }
  });

  server.on('connection', (socket) => socket.unref());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.unref().address());
  return `http://127.0.0.1:${port}`;
}

/**
 * @param {Request} request
 * @param {Verify} verify
 * @returns {Promise<Answer>}
 */
async function answer(request, verify) {
  const [path = ''] = (request.url ?? '').split('?');
  const file = FILES.get(path);
  if (file) return { type: file.type, body: readFileSync(file.url) };
  if (path === '/public') return { body: publicPage() };
  if (path.startsWith('/public/')) return { status: 404, body: missingPage() };

  const user = await verify(request);
  const identity = readIdentityHeaders(request);
  if (!request.headers.accept?.includes('text/html'))
    return { type: 'application/json', body: JSON.stringify({ identity, user }) };
  return { body: path === '/admin' ? adminPage(user) : homePage(user, identity) };
}

/**
 * The gateway percent-encodes whatever a header cannot carry.
 * @param {Request} request
 */
function readIdentityHeaders({ headers }) {
  return Object.fromEntries(
    Object.entries(headers)
      .filter(([name]) => name.startsWith('x-user-') && name !== 'x-user-agent')
      .map(([name, value]) => [name, decodeURIComponent(String(value))]),
  );
}

/**
 * The app does not check the session again, because the gateway closes the socket when the session ends.
 * @param {import('ws').WebSocket} client
 * @param {User} user
 */
function tellTime(client, user) {
  const tell = () => client.send(JSON.stringify({ to: user.username ?? user.id, at: Date.now() }));
  const timer = setInterval(tell, 1000).unref();
  client.on('close', () => clearInterval(timer)).on('error', () => client.terminate());
  tell();
}
