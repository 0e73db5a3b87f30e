import type { ServerResponse } from 'node:http';

/** How long a client that was refused may go on sending, for one that reads only when it has sent all. */
const LINGER = 10_000;

/** Breaks off a response so that it cannot be taken for a whole one. */
export function cut(response: ServerResponse): void {
  const { socket } = response;
  // In HTTP/1.0 an orderly close is how a body ends, so only a reset tells the client otherwise.
  if (response.req.httpVersion === '1.0' && socket && !socket.destroyed && !('encrypted' in socket)) {
    socket.resetAndDestroy();
  }
  response.destroy();
}

/** The server puts no limit on a request's time, so one that is refused needs its own. */
export function limitUnreadBody({ req: request }: ServerResponse): void {
  if (request.complete) return;
  const timer = setTimeout(() => request.complete || request.socket.destroy(), LINGER).unref();
  request.once('close', () => request.complete && clearTimeout(timer));
}
