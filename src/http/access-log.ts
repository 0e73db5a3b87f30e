import type { ServerResponse } from 'node:http';
import type { GatewayError } from '../base/errors.js';
import type { Logger } from '../base/logger.js';
import type { Inbound } from './inbound.js';
import { ERROR_HEADER } from './problem.js';

/** W3C Trace Context, section 3.2. */
const TRACEPARENT = /^[\da-f]{2}-([\da-f]{32})-[\da-f]{16}-[\da-f]{2}/;

/** Writes one line when the response is over. The query is left out, since apps put secrets there. */
export function logAccess(log: Logger, inbound: Inbound, response: ServerResponse): void {
  const startedAt = performance.now();
  response.on('close', () => {
    const { traceparent } = inbound.headers;
    const line = {
      requestId: inbound.id,
      traceId: typeof traceparent === 'string' ? TRACEPARENT.exec(traceparent)?.[1] : undefined,
      method: inbound.method,
      host: inbound.host,
      path: inbound.path,
      status: finalStatus(response),
      error: response.statusCode < 300 ? undefined : response.getHeader(ERROR_HEADER),
      ms: Math.round((performance.now() - startedAt) * 10) / 10,
      address: inbound.address,
      userId: inbound.userId,
    };
    log.info(line, 'request');
  });
}

/** As in nginx, 499 means that the client left before there was an answer. */
export function finalStatus(response: ServerResponse): number {
  return response.headersSent || response.statusCode === 101 ? response.statusCode : 499;
}

/** A request that was rejected before it could be read. */
export interface MalformedRequest {
  error: GatewayError;
  /** The peer's own address, since no forwarding header of such a request can be trusted. */
  address: string | undefined;
  /** The parser's name for the fault, if it found it. */
  cause?: string;
}

/** Writes a line with nothing that the client sent, which may be of any size and hold anything. */
export function logMalformed(log: Logger, { error, address, cause }: MalformedRequest): void {
  log.info(
    { status: error.status, error: error.code, cause: cause ?? error.message, address },
    'malformed request',
  );
}
