import { once } from 'node:events';
import { createServer, STATUS_CODES, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { Refusal, type ErrorCode } from '../base/errors.js';
import { codeOf, messageOf, SetupError } from '../base/setup-error.js';
import type { Address, Config } from '../config/config.js';
import { ERROR_HEADER, problemBody } from '../http/problem.js';
import type { Dispatcher } from './dispatcher.js';

const PARSER_ERRORS: Record<string, ErrorCode> = {
  HPE_HEADER_OVERFLOW: 'HEADERS_TOO_LARGE',
  ERR_HTTP_REQUEST_TIMEOUT: 'REQUEST_TIMEOUT',
};

const BIND_ERRORS: Record<string, string> = {
  EADDRINUSE: 'the port is already in use',
  EACCES: 'this user may not use that port',
  EADDRNOTAVAIL: 'this machine has no such address',
  ENOTFOUND: 'the host name is unknown',
};

/** The gateway's own HTTP server. */
export class Listener {
  private readonly server: Server;

  constructor(
    private readonly config: Config,
    dispatcher: () => Dispatcher,
  ) {
    this.server = createServer({
      maxHeaderSize: 32 * 1024,
      headersTimeout: 20_000,
      connectionsCheckingInterval: 1000,
      // Uploads may take as long as they need.
      requestTimeout: 0,
      keepAliveTimeout: config.keepAliveTimeout,
    });
    // The size limit is enough; past a count, Node would drop headers without a word.
    this.server.maxHeadersCount = 0;
    this.server.on('request', (request, response) => dispatcher().handle(request, response));
    this.server.on('checkContinue', (request, response) => dispatcher().handle(request, response, true));
    this.server.on('clientError', answerUnparsable);
  }

  /** Resolves with the address that was bound. */
  async listen(): Promise<Address> {
    const { host, port } = this.config.listen;
    try {
      await once(this.server.listen({ host, port, backlog: 4096 }), 'listening');
    } catch (error) {
      const cause = BIND_ERRORS[codeOf(error) ?? ''] ?? messageOf(error);
      throw new SetupError(
        `Cannot listen on ${hostAndPort({ host, port })}: ${cause}. Choose another with --listen.`,
      );
    }
    return { host, port: (this.server.address() as AddressInfo).port };
  }

  /** Takes no more connections, and gives those that are busy until the shutdown timeout. */
  async close(): Promise<void> {
    const { server } = this;
    if (!server.listening) return;
    const closed = once(server.close(), 'close');
    const sweep = setInterval(() => server.closeIdleConnections(), 50);
    const deadline = setTimeout(() => server.closeAllConnections(), this.config.shutdownTimeout);
    await closed;
    clearInterval(sweep);
    clearTimeout(deadline);
  }
}

export function hostAndPort({ host, port }: Address): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

function answerUnparsable(error: Error, socket: Duplex): void {
  // Node gives no public way to tell that a response has begun, into whose middle this must not be written.
  const responding = (socket as { _httpMessage?: { headersSent: boolean } })._httpMessage?.headersSent;
  if (!socket.writable || responding || codeOf(error) === 'ECONNRESET') return void socket.destroy();
  const refusal = new Refusal(PARSER_ERRORS[codeOf(error) ?? ''] ?? 'BAD_REQUEST');
  const body = problemBody(refusal);
  const head = [
    `HTTP/1.1 ${refusal.status} ${STATUS_CODES[refusal.status] ?? ''}`,
    'Connection: close',
    'Content-Type: application/problem+json',
    `Content-Length: ${Buffer.byteLength(body)}`,
    `${ERROR_HEADER}: ${refusal.code}`,
  ];
  socket.end(`${head.join('\r\n')}\r\n\r\n${body}`, () => socket.destroy());
}
