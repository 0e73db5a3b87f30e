import type { ServerResponse } from 'node:http';
import { Socket } from 'node:net';

/** How long a client may go on sending after an error response. Some clients read only when they have sent everything. */
const LINGER_TIMEOUT_MS = 10_000;

/** Aborts a response so that the client cannot mistake it for a complete one. */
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
  const timer = setTimeout(() => request.complete || socket.destroy(), LINGER_TIMEOUT_MS).unref();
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
