import type { ServerResponse } from 'node:http';
import type { Inbound } from './inbound.js';
import { ERROR_HEADER } from './problem.js';
import type { Site } from './site.js';
import { setHeaders } from './write-head.js';

const EXPOSED = `${ERROR_HEADER}, Retry-After, X-Request-Id, ETag`;

export function isFromAllowedOrigin({ headers }: Inbound, site: Site): boolean {
  return headers.origin !== undefined && site.allowsOrigin(headers.origin);
}

/** Returns the headers that let a page of an allowed origin read a response, as alternating names and values. */
export function corsHeaders({ headers }: Inbound): string[] {
  return [
    ...['Access-Control-Allow-Origin', headers.origin ?? ''],
    ...['Access-Control-Allow-Credentials', 'true'],
    ...['Access-Control-Expose-Headers', EXPOSED],
  ];
}

/** Returns the method that a preflight asks about, or undefined if the request is not a preflight. */
export function preflightMethod({ method, headers }: Inbound): string | undefined {
  return method === 'OPTIONS' ? headers['access-control-request-method'] : undefined;
}

/** Sets the CORS headers of the response, errors included. Returns true if the request was a preflight, which it has answered. */
export function handleCors(inbound: Inbound, response: ServerResponse, site: Site): boolean {
  response.setHeader('Vary', 'Origin');
  if (!isFromAllowedOrigin(inbound, site)) return false;
  setHeaders(response, corsHeaders(inbound));

  const method = preflightMethod(inbound);
  if (method === undefined) return false;
  // A preflight carries no cookies, so it cannot be admitted; the request that follows will be.
  const wanted = inbound.headers['access-control-request-headers'];
  response.writeHead(204, {
    'Access-Control-Allow-Methods': method,
    ...(wanted && { 'Access-Control-Allow-Headers': wanted }),
    'Access-Control-Max-Age': 600,
  });
  response.end();
  return true;
}
