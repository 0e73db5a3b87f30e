// An upstream with large bodies, streams and WebSockets. Argument: the port.
import { createServer } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocketServer } from 'ws';
import { bytesOf, readSlowly } from '../lib/bytes.js';
import { WHO_PATH } from '../lib/upstream.js';

let lastChecksum = 0;

/** @type {Record<string, (request: import('node:http').IncomingMessage, response: import('node:http').ServerResponse, query: URLSearchParams) => unknown>} */
const ROUTES = {
  [WHO_PATH]: (request, response) => response.end(request.headers['x-user-username']),
  '/echo': (request, response) => pipeline(request, response),
  '/late': (_request, response) => sleep(200).then(() => response.end()),
  '/events': (_request, response) =>
    response.setHeader('Content-Type', 'text/event-stream').write('data: 1\n\n'),
  '/upload': async (request, response) => response.end(JSON.stringify(await readSlowly(request))),
  '/download': (_request, response, query) =>
    pipeline(
      bytesOf(Number(query.get('size')), (checksum) => (lastChecksum = checksum)),
      response,
    ),
  '/download/checksum': (_request, response) => response.end(String(lastChecksum)),
};

const server = createServer({ requestTimeout: 0 }, async (request, response) => {
  const { pathname, searchParams } = new URL(request.url ?? '', 'http://upstream');
  const route = ROUTES[pathname];
  if (!route) return void response.writeHead(404).end();
  try {
    await route(request, response, searchParams);
  } catch {
    // Clients disconnect on purpose.
    response.destroy();
  }
});

new WebSocketServer({ server }).on('connection', (socket) => {
  socket.on('message', (message) => socket.send(message)).on('error', () => socket.terminate());
});

server.listen({ host: '127.0.0.1', port: Number(process.argv[2]), backlog: 4096 });
