import { WebSocket, WebSocketServer } from 'ws';
import { atEnd } from './programs.ts';

/** Lets an upstream accept WebSockets, which echo. It returns the server, whose `handshakes` it fills. */
export function acceptWebSockets({ server }) {
  const sockets = Object.assign(new WebSocketServer({ server }), { handshakes: [] });
  sockets.on('connection', (socket, request) => {
    sockets.handshakes.push(request);
    socket.on('error', () => {}).on('message', (data) => socket.send(data));
  });
  atEnd(() => sockets.clients.forEach((socket) => socket.terminate()));
  return sockets;
}

/** Resolves with the handshake's status and headers and, if it was accepted, `echo(text)` and `closed`. */
export function connectWebSocket({ url, cookie }, path = '/', { headers, protocols, ...options } = {}) {
  const socket = new WebSocket(url.replace('http', 'ws') + path, protocols, {
    headers: { ...(cookie && { cookie }), ...headers },
    ...options,
  });
  const closed = new Promise((resolve) => socket.on('close', resolve));
  const echo = (text) =>
    new Promise((resolve) => socket.once('message', (data) => resolve(String(data))).send(text));
  atEnd(() => socket.terminate());
  return new Promise((resolve, reject) => {
    socket.on('error', reject);
    socket.on('unexpected-response', (_request, response) =>
      resolve({ status: response.resume().statusCode, headers: response.headers }),
    );
    socket.on('upgrade', (response) => {
      socket.on('open', () => resolve({ status: 101, headers: response.headers, socket, echo, closed }));
    });
  });
}
