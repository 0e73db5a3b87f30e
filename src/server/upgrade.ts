import { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { hasBody } from '../http/inbound.js';

export function isWebSocket({ method, headers }: IncomingMessage): boolean {
  return method === 'GET' && headers.upgrade?.toLowerCase() === 'websocket' && !hasBody(headers);
}

const ASKS_UPGRADE = Symbol('asks to upgrade');

/**
 * Node treats every request with an `Upgrade` header as an upgrade, and stops parsing its body. Clients
 * offer h2c with ordinary requests, and a tunnel of any other kind would lead bypassing the route rules.
 */
export class WebSocketsOnlyMessage extends IncomingMessage {
  declare [ASKS_UPGRADE]: boolean;

  get upgrade(): boolean {
    return this[ASKS_UPGRADE] && isWebSocket(this);
  }

  set upgrade(value: boolean) {
    this[ASKS_UPGRADE] = value;
  }
}

/** Returns a response on an upgrade's bare socket, so that errors and upstreams' responses are written as usual. */
export function responseOn(request: IncomingMessage, socket: Socket, head: Buffer): ServerResponse {
  const response = new ServerResponse(request);
  response.shouldKeepAlive = false;
  response.assignSocket(socket);
  if (head.length > 0) socket.unshift(head);
  socket.on('error', () => socket.destroy());
  socket.on('drain', () => response.emit('drain'));
  socket.on('end', () => socket.destroySoon());
  response.on('finish', () => socket.destroySoon());
  return response;
}

/** Returns the response that is using the socket. Node gives no public way to ask. */
export function responseOwning(socket: Duplex): ServerResponse | null | undefined {
  return (socket as { _httpMessage?: ServerResponse | null })._httpMessage;
}
