import type { AsyncResource } from 'node:async_hooks';
import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';

export interface OutboundRequest {
  method: string;
  target: string;
  /** The final headers as alternating names and values, with no hop-by-hop header. */
  headers: string[];
  /** The body must not be read before there is a connection, so that it can still go to another member. */
  body: Readable | undefined;
  /** The client's socket, if this is a WebSocket handshake. Only the middleware transport takes one. */
  webSocket?: Socket;
}

/** Receives one response. No method is called after `onError` or `onEnd`. */
export interface Receiver {
  /** There is a connection, and the request is being written. */
  onConnect(abort: () => void): void;
  /** A 1xx response, which the final one follows. */
  onInformational(status: number, headers: string[]): void;
  /** For the final response only. Returning false pauses the body until `resume`, as it does for `onData`. */
  onHeaders(status: number, statusText: string, headers: string[], resume: () => void): boolean;
  /** The upstream has accepted a WebSocket. `splice` sends the client these headers and joins the two. */
  onUpgrade(headers: string[], socket: Socket, splice: (headers: string[]) => void): void;
  onData(chunk: Buffer): boolean;
  onEnd(): void;
  onError(error: unknown): void;
}

/** A pooled connection calls back in the async context of the request that opened it. This restores the right one. */
export function inAsyncContext(receiver: Receiver, context: AsyncResource): Receiver {
  return {
    onConnect: (abort) => context.runInAsyncScope(() => receiver.onConnect(abort)),
    onInformational: (...head) => context.runInAsyncScope(() => receiver.onInformational(...head)),
    onHeaders: (...head) => context.runInAsyncScope(() => receiver.onHeaders(...head)),
    onUpgrade: (...upgrade) => context.runInAsyncScope(() => receiver.onUpgrade(...upgrade)),
    onData: (chunk) => context.runInAsyncScope(() => receiver.onData(chunk)),
    onEnd: () => context.runInAsyncScope(() => receiver.onEnd()),
    onError: (error) => context.runInAsyncScope(() => receiver.onError(error)),
  };
}

/** Carries requests to one origin, over connections that it keeps alive. A transport makes no access decisions. */
export interface Transport {
  send(request: OutboundRequest, receiver: Receiver): void;
  /** Closes the connections, once no request needs them. */
  close(): Promise<void>;
}

export const CONNECT_TIMEOUT_MS = 5000;
/** The limit for the headers of an upstream's response. */
export const MAX_HEADER_BYTES = 64 * 1024;
