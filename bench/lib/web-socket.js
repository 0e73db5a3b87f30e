import { once } from 'node:events';
import { WebSocket } from 'ws';

/**
 * @param {string} url
 * @param {string} cookie
 * @param {(response: import('node:http').IncomingMessage) => void} [onHandshake]
 */
export async function openWebSocket(url, cookie, onHandshake = () => {}) {
  const socket = new WebSocket(url.replace('http', 'ws'), { headers: { cookie } });
  await once(socket.on('upgrade', onHandshake), 'open');
  // The next use of the socket finds it closed.
  return socket.on('error', () => {});
}

/**
 * Throws unless a message makes it to the upstream and back.
 * @param {WebSocket} socket
 */
export async function checkEcho(socket) {
  if (socket.readyState !== WebSocket.OPEN) throw new Error('A WebSocket was closed');
  socket.send('ping');
  await once(socket, 'message', { signal: AbortSignal.timeout(30_000) });
}
