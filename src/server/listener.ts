import { readFileSync } from 'node:fs';
import {
  createServer,
  STATUS_CODES,
  type IncomingMessage,
  type Server,
  type ServerResponse,
} from 'node:http';
import { createServer as createSecureServer, type Server as SecureServer } from 'node:https';
import type { Duplex } from 'node:stream';
import { GatewayError, type ErrorCode } from '../base/errors.js';
import { errorCode } from '../base/setup-error.js';
import type { Address, Config } from '../config/config.js';
import { ERROR_HEADER, problemBody } from '../http/problem.js';
import { bind } from './bind.js';
import type { RequestKind } from './dispatcher.js';
import { responseOwning, WebSocketsOnlyMessage } from './upgrade.js';

const HEADERS_TIMEOUT_MS = 20_000;

const PARSER_ERRORS: Record<string, ErrorCode> = {
  HPE_HEADER_OVERFLOW: 'HEADERS_TOO_LARGE',
  ERR_HTTP_REQUEST_TIMEOUT: 'REQUEST_TIMEOUT',
};

export interface Handlers {
  onRequest(request: IncomingMessage, response: ServerResponse, kind: RequestKind): void;
  /** Without this handler, a handshake is treated as an ordinary request. */
  onUpgrade?(request: IncomingMessage, socket: Duplex, head: Buffer): void;
}

/** The gateway's own HTTP server. */
export class Listener {
  /** A time on the monotonic clock. */
  lastConnectionAt = -Infinity;
  private readonly server: Server | SecureServer;

  constructor(
    private readonly config: Pick<Config, 'listen' | 'tls' | 'keepAliveTimeout'>,
    handlers: Handlers,
  ) {
    const options = {
      IncomingMessage: WebSocketsOnlyMessage,
      maxHeaderSize: 32 * 1024,
      headersTimeout: HEADERS_TIMEOUT_MS,
      connectionsCheckingInterval: 1000,
      // Uploads may take as long as they need.
      requestTimeout: 0,
      keepAliveTimeout: config.keepAliveTimeout,
    };
    const server: Server = config.tls
      ? createSecureServer({ ...options, ...readPems(config.tls), handshakeTimeout: HEADERS_TIMEOUT_MS })
      : createServer(options);
    // The size limit is enough; past a count, Node would silently drop headers.
    server.maxHeadersCount = 0;
    server.on('request', (request, response) => handlers.onRequest(request, response, 'plain'));
    server.on('checkContinue', (request, response) => handlers.onRequest(request, response, 'continue'));
    if (handlers.onUpgrade) server.on('upgrade', handlers.onUpgrade.bind(handlers));
    server.on('connection', () => (this.lastConnectionAt = performance.now()));
    server.on('clientError', answerUnparsable);
    this.server = server;
  }

  /** Loads a renewed certificate. */
  reloadCertificate(): void {
    if (this.config.tls && 'setSecureContext' in this.server)
      this.server.setSecureContext(readPems(this.config.tls));
  }

  /** Resolves with the address that was bound. `setting` is how the operator would choose another. */
  listen(setting: string): Promise<Address> {
    return bind(this.server, this.config.listen, setting);
  }

  /** Takes no more connections, and closes those that are idle. */
  stopListening(): void {
    if (this.server.listening) this.server.close();
  }

  closeConnections(): void {
    this.server.closeAllConnections();
  }
}

function readPems({ cert, key }: NonNullable<Config['tls']>) {
  return { cert: readFileSync(cert), key: readFileSync(key) };
}

function answerUnparsable(thrown: Error, socket: Duplex): void {
  // This must not be written into the middle of a response.
  const responding = responseOwning(socket)?.headersSent;
  if (!socket.writable || responding || errorCode(thrown) === 'ECONNRESET') return void socket.destroy();
  const error = new GatewayError(PARSER_ERRORS[errorCode(thrown) ?? ''] ?? 'BAD_REQUEST');
  const body = problemBody(error);
  const head = [
    `HTTP/1.1 ${error.status} ${STATUS_CODES[error.status] ?? ''}`,
    `Date: ${new Date().toUTCString()}`,
    'Connection: close',
    'Content-Type: application/problem+json',
    `Content-Length: ${Buffer.byteLength(body)}`,
    `${ERROR_HEADER}: ${error.code}`,
  ];
  socket.end(`${head.join('\r\n')}\r\n\r\n${body}`, () => socket.destroy());
}
