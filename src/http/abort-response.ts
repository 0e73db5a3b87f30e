import type { ServerResponse } from 'node:http';
import { Socket } from 'node:net';

/** How long a client that was refused may go on sending, for one that reads only when it has sent all. */
const LINGER = 10_000;

/** Breaks off a response so that it cannot be taken for a whole one. */
export function abortResponse(response: ServerResponse): void {
  const { socket } = response;
  // In HTTP/1.0 an orderly close is how a body ends, so only a reset tells the client otherwise.
  if (response.req.httpVersion === '1.0' && socket && !socket.destroyed && !('encrypted' in socket)) {
    socket.resetAndDestroy();
  }
  response.destroy();
}

/**
 * For a request that is answered before it has all arrived. The server puts no limit on a request's time, so the
 * rest of this one needs its own.
 */
export function limitUnreadBody({ req: request }: ServerResponse): void {
  if (request.complete) return;
  const { socket } = request;
  const timer = setTimeout(() => request.complete || socket.destroy(), LINGER).unref();
  request.once('close', () => request.complete && clearTimeout(timer));

  // Node calls this after a connection's last response. Closing with input unread would reset the connection, and
  // the client might never see the answer. So only the sending side closes at first (RFC 9112 section 9.6).
  const close = () => Socket.prototype.destroySoon.call(socket);
  socket.destroySoon = () => {
    if (request.complete) return close();
    socket.end();
    request.once('end', close);
  };
}
