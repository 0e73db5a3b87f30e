// An app with no sign-in code of its own: it reads who is calling from the gateway's headers.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { renderPage } from './page.js';

/**
 * The gateway percent-encodes whatever a header cannot carry.
 * @param {string} value
 */
function decode(value) {
  try {
    return decodeURIComponent(value);
  } catch {
    return value;
  }
}

/** @type {import('node:http').RequestListener} */
function showIdentity(request, response) {
  const identity = Object.fromEntries(
    Object.entries(request.headers)
      .filter(([name]) => name.startsWith('x-user-') && name !== 'x-user-agent')
      .map(([name, value]) => [name, decode(String(value))]),
  );
  const wantsPage = request.headers.accept?.includes('text/html');
  response.writeHead(200, {
    'Content-Type': wantsPage ? 'text/html; charset=utf-8' : 'application/json',
    'Content-Security-Policy': "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'",
    'X-Content-Type-Options': 'nosniff',
    // Otherwise the back button would show this page after logout.
    'Cache-Control': 'no-store',
  });
  response.end(wantsPage ? renderPage(identity) : JSON.stringify({ identity }));
}

/** Starts the app on a free loopback port and gives its URL. It never keeps the process alive. */
export async function startExampleApp() {
  const server = createServer(showIdentity).on('connection', (socket) => socket.unref());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.unref().address());
  return `http://127.0.0.1:${port}`;
}
