// The transport on http-proxy-middleware, and so on Node's own client. It carries every WebSocket.
import { Agent as HttpAgent, type ClientRequest, type IncomingMessage, type ServerResponse } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { createRequire } from 'node:module';
import { isIP, type Socket } from 'node:net';
import { PassThrough } from 'node:stream';
import type * as Middleware from 'http-proxy-middleware';
import { requireSpareDescriptors } from '../base/resources.js';
import { keepReadingAfterFailedWrite } from './early-response.js';
import {
  CONNECT_TIMEOUT_MS,
  MAX_HEADER_BYTES,
  type OutboundRequest,
  type Receiver,
  type Transport,
} from './transport.js';

/** Just under the five seconds after which Node's own servers close an idle connection. */
const IDLE_TIMEOUT_MS = 4000;

/**
 * The middleware is given this in place of the client's request. With the real request, it would pass hop-by-hop
 * headers, merge slashes and read the body before there is a connection.
 */
class SubstituteRequest extends PassThrough {
  readonly method: string;
  readonly url = '/';
  readonly headers: Record<string, string>;
  readonly socket = {};

  constructor(
    readonly outbound: OutboundRequest,
    readonly receiver: Receiver,
  ) {
    super();
    this.method = outbound.method;
    this.headers = outbound.webSocket ? { connection: 'Upgrade', upgrade: 'websocket' } : {};
  }
}

let middleware: typeof Middleware | undefined;

/** Node remembers a package that it once failed to read, so the load must not begin unless it can finish. */
function loadMiddleware(): typeof Middleware {
  if (middleware) return middleware;
  requireSpareDescriptors();
  const require = createRequire(import.meta.url);
  // http-proxy takes `util._extend` as it loads, and from Node 22 on calling that prints a warning into the log.
  const util = require('node:util') as { _extend: unknown };
  const original = util._extend;
  util._extend = Object.assign;
  try {
    return (middleware = require('http-proxy-middleware') as typeof Middleware);
  } finally {
    util._extend = original;
  }
}

export function middlewareTransport(origin: string, ca: Buffer | undefined): Transport {
  const { createProxyMiddleware } = loadMiddleware();
  const { protocol, hostname: bracketed, port } = new URL(origin);
  const hostname = bracketed.replace(/^\[|\]$/g, '');
  const agentWith = (options: { keepAlive: boolean; timeout?: number }) => {
    // Otherwise the certificate is checked against the Host header, which is the client's to choose.
    const servername = isIP(hostname) ? '' : hostname;
    return withHeaderLimits(
      protocol === 'https:' ? new HttpsAgent({ ...options, ca, servername }) : new HttpAgent(options),
    );
  };
  const middlewareOn = (agent: HttpAgent) =>
    createProxyMiddleware({
      target: { protocol, host: hostname, port: Number(port) || (protocol === 'https:' ? 443 : 80) },
      agent,
      selfHandleResponse: true,
      // Not `ws: true`, with which it would subscribe to upgrades itself, bypassing the route rules.
      ejectPlugins: true,
      plugins: [
        (proxy) => {
          proxy.on('proxyReq', (request, substitute) =>
            connectReceiver(request, substitute as unknown as SubstituteRequest),
          );
          proxy.on('proxyReqWs', (request, substitute) =>
            connectUpgradeReceiver(request, substitute as unknown as SubstituteRequest),
          );
          proxy.on('error', (error, substitute) =>
            (substitute as unknown as SubstituteRequest).receiver.onError(error),
          );
        },
      ],
    });

  const agent = agentWith({ keepAlive: true, timeout: IDLE_TIMEOUT_MS });
  const requests = middlewareOn(agent);
  const upgrades = middlewareOn(agentWith({ keepAlive: false }));
  return {
    send(outbound, receiver) {
      const substitute = new SubstituteRequest(outbound, reportEndOnce(receiver));
      const request = substitute as unknown as IncomingMessage;
      if (outbound.webSocket) upgrades.upgrade(request, outbound.webSocket, Buffer.alloc(0));
      else
        void requests(request, {} as ServerResponse, (error?: unknown) => substitute.receiver.onError(error));
    },
    close() {
      agent.destroy();
      return Promise.resolve();
    },
  };
}

/**
 * Node takes the limits from each request, and only the agent sees one before its parser is made. By default,
 * it rejects 16 KB of headers, and silently drops those past a count.
 */
function withHeaderLimits(agent: HttpAgent): HttpAgent {
  const hooked = agent as HttpAgent & { addRequest(request: ClientRequest, options: unknown): void };
  const addRequest = hooked.addRequest.bind(agent);
  hooked.addRequest = (request, options) =>
    addRequest(Object.assign(request, { maxHeaderSize: MAX_HEADER_BYTES, maxHeadersCount: 0 }), options);
  return agent;
}

/** Node reports a broken connection on both the request and the response. */
function reportEndOnce(receiver: Receiver): Receiver {
  let ended = false;
  const once = (report: () => void) => {
    if (!ended) report();
    ended = true;
  };
  return {
    onConnect: (abort) => receiver.onConnect(abort),
    onInformational: (...head) => receiver.onInformational(...head),
    onHeaders: (...head) => receiver.onHeaders(...head),
    onUpgrade: (...upgrade) => receiver.onUpgrade(...upgrade),
    onData: (chunk) => receiver.onData(chunk),
    onEnd: () => once(() => receiver.onEnd()),
    onError: (error) => once(() => receiver.onError(error)),
  };
}

/** Runs once the request has a socket, which may still be connecting. */
function connectReceiver(request: ClientRequest, substitute: SubstituteRequest): void {
  const { outbound, receiver } = substitute;
  setTargetAndHeaders(request, outbound);
  if (request.socket && !request.reusedSocket) keepReadingAfterFailedWrite(request.socket);
  request.on('information', ({ statusCode, rawHeaders }) => receiver.onInformational(statusCode, rawHeaders));
  request.on('response', (response) => passResponse(request, response, receiver));
  request.on('upgrade', (response: IncomingMessage) => passResponse(request, response, receiver));
  whenConnected(request, () => {
    receiver.onConnect(() => request.destroy());
    if (outbound.body) outbound.body.pipe(substitute);
    else substitute.end();
  });
}

/** Runs before the middleware has added its listeners to the request. */
function connectUpgradeReceiver(request: ClientRequest, { outbound, receiver }: SubstituteRequest): void {
  setTargetAndHeaders(request, outbound);
  request.once('socket', () => {
    // The middleware's handlers for errors and rejected handshakes bypass the exchange. Only its joining of the sockets is kept.
    const [splice] = request.listeners('upgrade') as ((...upgrade: unknown[]) => void)[];
    for (const event of ['error', 'response', 'upgrade']) request.removeAllListeners(event);
    request.on('error', (error) => receiver.onError(error));
    request.on('response', (response) => passResponse(request, response, receiver));
    request.on('upgrade', (response: IncomingMessage, socket: Socket, head: Buffer) => {
      receiver.onUpgrade(response.rawHeaders, socket, (headers) =>
        splice?.({ headers: byName(headers) }, socket, head),
      );
    });
    whenConnected(request, () => receiver.onConnect(() => request.destroy()));
  });
}

function setTargetAndHeaders(request: ClientRequest, { target, headers, body }: OutboundRequest): void {
  request.path = target;
  request.removeHeader('host');
  // The middleware gives a DELETE or OPTIONS an empty body, whatever it had.
  if (body) request.removeHeader('content-length');
  for (const [name, values] of Object.entries(byName(headers))) {
    request.setHeader(name, values.length === 1 ? (values[0] ?? '') : values);
  }
  if (body && !request.hasHeader('content-length')) request.setHeader('Transfer-Encoding', 'chunked');
}

function whenConnected(request: ClientRequest, then: () => void): void {
  const { socket } = request;
  if (request.reusedSocket || !socket) return then();
  const timer = setTimeout(() => request.destroy(new Error('connect timed out')), CONNECT_TIMEOUT_MS);
  request.once('close', () => clearTimeout(timer));
  socket.once('encrypted' in socket ? 'secureConnect' : 'connect', () => {
    clearTimeout(timer);
    then();
  });
}

function passResponse(request: ClientRequest, response: IncomingMessage, receiver: Receiver): void {
  const { statusCode = 502, statusMessage = '', rawHeaders } = response;
  response.on('error', (error) => receiver.onError(error));
  if (statusCode < 200) {
    response.socket.destroy();
    return receiver.onError(new Error(`unexpected status ${statusCode}`));
  }
  response.on('data', (chunk: Buffer) => receiver.onData(chunk) || response.pause());
  response.on('end', () => {
    // A request that was answered before its whole body was sent leaves the connection unfit for reuse.
    if (!request.writableEnded) request.destroy();
    receiver.onEnd();
  });
  if (!receiver.onHeaders(statusCode, statusMessage, rawHeaders, () => response.resume())) response.pause();
}

/** Returns the values grouped under the first spelling of each name. */
function byName(headers: readonly string[]): Record<string, string[]> {
  const groups = new Map<string, [string, string[]]>();
  for (let index = 0; index < headers.length; index += 2) {
    const name = headers[index] ?? '';
    const group = groups.get(name.toLowerCase()) ?? [name, []];
    group[1].push(headers[index + 1] ?? '');
    groups.set(name.toLowerCase(), group);
  }
  return Object.fromEntries(groups.values());
}
