import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { SECOND } from '../base/clock.js';
import { GatewayError } from '../base/errors.js';
import { hasBody } from '../http/inbound.js';
import { sendProblem } from '../http/problem.js';
import { responseOwning } from './upgrade.js';

/** Both limits include the request that is being answered. */
const MAX_IN_PROGRESS = 8;
const MAX_UNANSWERED = 128;
/** How long a request whose body has not all been read may wait for its turn. */
const UNREAD_BODY_TIMEOUT_MS = 30 * SECOND;

const SAFE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS']);

interface Pipelined {
  response: ServerResponse;
  /** This is cleared once it has been called. */
  start?: () => void;
}

/** For each connection, the requests behind the one that is being answered. */
const queues = new WeakMap<Socket, Pipelined[]>();

/** Whether the request came while an earlier one on its connection was still unanswered. */
export function isPipelined(response: ServerResponse): boolean {
  return !response.socket && Boolean(responseOwning(response.req.socket));
}

/** Calls `start` when it is the request's turn. If too many are waiting, it rejects the request and returns false. */
export function enqueuePipelined(response: ServerResponse, start: () => void): boolean {
  const { socket } = response.req;
  const queue = queues.get(socket) ?? [];
  queues.set(socket, queue);
  if (queue.length + 1 >= MAX_UNANSWERED) {
    // Node stops reading from a connection while such answers pile up, so they are bounded too.
    const message = `More than ${MAX_UNANSWERED} requests are waiting on this connection.`;
    sendProblem(response, new GatewayError('OVERLOADED', { message }));
    return false;
  }

  const entry: Pipelined = { response, start };
  queue.push(entry);
  if (hasBody(response.req.headers)) limitWaitWithUnreadBody(response);
  response.once('socket', () => {
    queue.splice(queue.indexOf(entry), 1);
    startOnce(entry);
    startEarly(socket, queue);
  });
  startEarly(socket, queue);
  return true;
}

/**
 * Node stops reading from a connection while a large body lies unread, and so does not notice that the client has
 * left. A quiet stream ahead of that request would then hold its upstream connection for ever.
 */
function limitWaitWithUnreadBody(response: ServerResponse): void {
  const { req: request } = response;
  const timer = setTimeout(() => {
    if (!request.complete) request.socket.destroy();
  }, UNREAD_BODY_TIMEOUT_MS).unref();
  const cancel = () => clearTimeout(timer);
  response.once('socket', cancel).once('close', cancel);
}

/** RFC 9112 section 9.3.2: only requests with safe methods may be processed in parallel. */
function startEarly(socket: Socket, queue: Pipelined[]): void {
  const current = responseOwning(socket);
  if (!current || !mayOverlap(current.req)) return;
  for (const entry of queue.slice(0, MAX_IN_PROGRESS - 1)) {
    if (!mayOverlap(entry.response.req)) return;
    startOnce(entry);
  }
}

function mayOverlap({ method = '', headers }: IncomingMessage): boolean {
  return SAFE_METHODS.has(method) && !hasBody(headers);
}

function startOnce(entry: Pipelined): void {
  const { start } = entry;
  entry.start = undefined;
  start?.();
}
