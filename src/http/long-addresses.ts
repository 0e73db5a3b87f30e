// A front proxy reads a response's headers into one buffer, of 4 KB in a default nginx, and answers 502 if they
// do not fit. It takes a request line of 8 KB. Deep links must get through sign-in within both.
import type { ServerResponse } from 'node:http';
import { deflateRawSync, inflateRawSync } from 'node:zlib';

/** This leaves room for the status line, and for the headers that Node adds. */
const MAX_HEADER_BYTES = 3800;
const MAX_PLAIN_NEXT_BYTES = 3000;
/** The longest `next` that is followed. Pages repeat it and forms store it, so a short packed one must not grow without limit. */
export const MAX_NEXT_BYTES = 16 * 1024;
/** A packed value starts with the format's version. A page's script may have added the fragment. */
const PACKED = /^z1\.([\w-]+)(#.*)?$/s;

/** Whether a redirect's headers would fit, with those that the response has so far. */
export function redirectFits(response: ServerResponse, location: string): boolean {
  const lines = Object.entries({ ...response.getHeaders(), location }).flatMap(([name, values]) =>
    [values].flat().map((value) => `${name}: ${value}\r\n`),
  );
  return lines.join('').length <= MAX_HEADER_BYTES;
}

/** Returns the value for a `next` parameter. Escaping can triple an address, so a long one is compressed instead. */
export function packNext(next: string): string {
  const { length } = encodeURIComponent(next);
  if (length <= MAX_PLAIN_NEXT_BYTES) return next;
  const packed = `z1.${deflateRawSync(next).toString('base64url')}`;
  return packed.length < length ? packed : next;
}

/** The result is as untrusted as the input. */
export function unpackNext(next: string): string {
  const [, packed, fragment = ''] = PACKED.exec(next) ?? [];
  if (packed === undefined) return next;
  try {
    const bytes = inflateRawSync(Buffer.from(packed, 'base64url'), { maxOutputLength: MAX_NEXT_BYTES });
    const address = bytes.toString();
    return address.includes('#') ? address : address + fragment;
  } catch {
    return '/';
  }
}
