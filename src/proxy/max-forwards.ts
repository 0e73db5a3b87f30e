// RFC 9110 section 7.6.2.
import type { ServerResponse } from 'node:http';
import { GatewayError } from '../base/errors.js';
import { limitUnreadBody } from '../http/abort-response.js';
import type { Inbound } from '../http/inbound.js';
import type { HttpRuntime } from '../http/runtime.js';
import type { Admitted } from './gate.js';

const MAX_FORWARDS = 2 ** 31 - 1;

/** Returns how many more times the request may be forwarded, or undefined if it has no such header or its method ignores it. */
export function forwardsLeft({ method, headers }: Inbound): number | undefined {
  if (method !== 'OPTIONS' && method !== 'TRACE') return undefined;
  const value = String(headers['max-forwards']);
  return /^\d+$/.test(value) ? Math.min(Number(value), MAX_FORWARDS) : undefined;
}

/** Answers a request that may go no further, or returns the error to answer it with. */
export function answerAsLastHop(
  runtime: HttpRuntime,
  inbound: Inbound,
  response: ServerResponse,
  { session }: Admitted,
): GatewayError | undefined {
  if (inbound.method === 'TRACE')
    return new GatewayError('NOT_IMPLEMENTED', { message: 'The gateway does not echo requests.' });
  limitUnreadBody(response);
  runtime
    .renewedCookies(session)
    .then((cookies) => {
      if (cookies.length > 0) response.setHeader('Set-Cookie', cookies);
      response
        .writeHead(200, { 'Cache-Control': 'no-store', 'Content-Length': 0, 'X-Request-Id': inbound.id })
        .end();
    })
    .catch((error: unknown) => runtime.sendError(inbound, response, error));
  return undefined;
}
