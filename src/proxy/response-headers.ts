import type { SessionCookies } from '../http/cookies.js';
import { ERROR_HEADER } from '../http/problem.js';
import { HOP_BY_HOP, nominatedBy } from './hop-by-hop.js';

const OWN_ERROR = ERROR_HEADER.toLowerCase();
/** Each of these could make some shared cache keep a response, and hand its cookies to the next visitor. */
const CACHING = /^(?:(?:.+-)?cache-control|surrogate-control|x-accel-expires|expires)$/;

/** An upstream's headers as the client gets them, names and values in turn. */
export function responseHeaders(
  raw: readonly string[],
  cookies: SessionCookies,
  renewed: readonly string[],
): string[] {
  const headers: string[] = [];
  let nominated: string[] | undefined;
  let length: string | undefined;
  for (let index = 0; index < raw.length; index += 2) {
    const name = raw[index] ?? '';
    const value = raw[index + 1] ?? '';
    const lower = name.toLowerCase();
    if (lower === 'connection') nominated = nominatedBy(value)?.concat(nominated ?? []) ?? nominated;
    else if (lower === 'content-length') length = value;
    else if (HOP_BY_HOP.has(lower) || lower === OWN_ERROR) continue;
    else if (lower === 'set-cookie' && cookies.isSetBy(value)) continue;
    else if (renewed.length === 0 || !CACHING.test(lower)) headers.push(name, value);
  }
  const kept = nominated ? without(headers, nominated) : headers;
  for (const cookie of renewed) kept.push('Set-Cookie', cookie);
  if (renewed.length > 0) kept.push('Cache-Control', 'no-store');
  // Last, because Node mangles a non-ASCII Content-Disposition that comes after it.
  if (length !== undefined) kept.push('Content-Length', length);
  return kept;
}

function without(headers: string[], names: string[]): string[] {
  return headers.filter((_text, index) => !names.includes(headers[index - (index % 2)]?.toLowerCase() ?? ''));
}
