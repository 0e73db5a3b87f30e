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
/** How long a connection with pipelined requests may be neither read nor written. */
const STALL_TIMEOUT_MS = 30 * SECOND;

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
  let queue = queues.get(socket);
  if (!queue) {
    queues.set(socket, (queue = []));
    closeWhenStalled(socket, queue);
  }
  if (queue.length + 1 >= MAX_UNANSWERED) {
    // Node stops reading from a connection while such answers pile up, so they are bounded too.
    const message = `More than ${MAX_UNANSWERED} requests are waiting on this connection.`;
    sendProblem(response, new GatewayError('OVERLOADED', { message }));
    return false;
  }

  const entry: Pipelined = { response, start };
  queue.push(entry);
  response.once('socket', () => {
    queue.splice(queue.indexOf(entry), 1);
    startOnce(entry);
    startEarly(socket, queue);
  });
  startEarly(socket, queue);
  return true;
}

/**
 * Node stops reading from a connection while a large body lies unread or responses pile up. Unless it writes, it then
 * does not notice that the client has left, and a quiet stream would hold its upstream connection for ever.
 */
function closeWhenStalled(socket: Socket, queue: readonly Pipelined[]): void {
  let written = socket.bytesWritten;
  const timer = setTimeout(() => {
    if (queue.length > 0 && socket.isPaused() && socket.bytesWritten === written) socket.destroy();
    written = socket.bytesWritten;
    if (!socket.destroyed) timer.refresh();
  }, STALL_TIMEOUT_MS).unref();
  socket.once('close', () => clearTimeout(timer));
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
