// What RFC 9112 asks of a request, beyond what Node's parser enforces.
import type { IncomingMessage } from 'node:http';
import { GatewayError } from '../base/errors.js';

const ABSOLUTE_FORM = /^https?:\/\/([^/?#@]+)([/?].*)?$/i;

/** Rejects a request that servers could read in different ways, or that the gateway cannot carry. */
export function checkRequestSyntax({ method, headers, rawHeaders, httpVersion }: IncomingMessage): void {
  // Section 3.2. Node keeps the first, and a proxy in front may have used another.
  if (countHosts(rawHeaders) > 1)
    throw new GatewayError('BAD_REQUEST', { message: 'Send only one Host header.' });
  if (method === 'CONNECT')
    throw new GatewayError('NOT_IMPLEMENTED', { message: 'The gateway opens no tunnels.' });

  // Section 6.1. Node undoes `chunked` alone, so another coding would reach the upstream unlabelled.
  const codings = headers['transfer-encoding'];
  if (codings === undefined) return;
  if (httpVersion === '1.0')
    throw new GatewayError('BAD_REQUEST', { message: 'HTTP/1.0 has no Transfer-Encoding.' });
  if (!/(?:^|,)\s*chunked$/i.test(codings))
    throw new GatewayError('BAD_REQUEST', { message: 'Transfer-Encoding must end with chunked.' });
  if (codings.toLowerCase() !== 'chunked')
    throw new GatewayError('NOT_IMPLEMENTED', {
      message: 'The only Transfer-Encoding taken here is chunked.',
    });
}

/** Section 3.2.2: a target that is a whole URL becomes a path, and its host replaces the `Host` header. */
export function rewriteAbsoluteTarget(request: IncomingMessage): void {
  const { url = '', method } = request;
  const parts = !url.startsWith('/') && ABSOLUTE_FORM.exec(url);
  if (!parts) return;
  // Section 3.2.4: with no path, OPTIONS asks about the server as a whole.
  const [, host, rest = method === 'OPTIONS' ? '*' : '/'] = parts;
  request.headers.host = host;
  request.url = rest.startsWith('?') ? `/${rest}` : rest;
}

function countHosts(rawHeaders: readonly string[]): number {
  let count = 0;
  for (let index = 0; index < rawHeaders.length; index += 2) {
    const name = rawHeaders[index];
    if (name === 'Host' || (name?.length === 4 && name.toLowerCase() === 'host')) count++;
  }
  return count;
}
