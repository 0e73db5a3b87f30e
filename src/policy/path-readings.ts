// Servers disagree about what a path means. A path here is a string of bytes, one to a character.

const NEEDS_READING = /[^\w\-~.!$&'()*+,=:@/]|\/[/.]/;
const ESCAPE = /%[\da-f]{2}/gi;
/** Bytes that cannot travel bare, and so mean the same to all whether they are escaped or not. */
const NECESSARY_ESCAPE = /%(?:[89a-f][\da-f]|2[02]|3[ce]|5[bde]|60|7[b-d])/gi;
const DOT_SEGMENT = /\/\.\.?(?:\/|$)/;
/** A proxy in front of an app may decode once, and the app again. */
const MOST_DECODINGS = 2;
const MOST_READINGS = 100;

const toByte = (escape: string): string => String.fromCharCode(parseInt(escape.slice(1), 16));

/** URL parsers take what follows two slashes at the start for a host. */
export const dropAuthority = (path: string): string => path.replace(/^[/\\]{2,}[^/\\]*[/\\]?/, '/');

const REWRITES: ((path: string) => string)[] = [
  (path) => path.replace(/\/{2,}/g, '/'),
  (path) => path.replaceAll('\\', '/'),
  (path) => path.replace(/;[^/]*/g, ''),
  (path) => path.replace(/\0.*/s, ''),
  dropAuthority,
];

/**
 * Every text that a server might take the path for, the literal one first. Nothing if one of them has a
 * dot segment, or if there are too many to check.
 */
export function readingsOf(path: string): string[] | undefined {
  if (!NEEDS_READING.test(path)) return [path];

  const decodings = new Map([[path, 0]]);
  // A Map visits what is added while it is walked, so this tries the rewrites in every order.
  for (const [reading, decoded] of decodings) {
    if (DOT_SEGMENT.test(reading) || decodings.size > MOST_READINGS) return undefined;
    const add = (next: string, count: number) => {
      if ((decodings.get(next) ?? Infinity) <= count) return;
      decodings.delete(next);
      decodings.set(next, count);
    };
    for (const rewrite of REWRITES) add(rewrite(reading), decoded);
    if (decoded < MOST_DECODINGS) add(reading.replace(ESCAPE, toByte), decoded + 1);
  }
  return [...decodings.keys()].map(toText);
}

function toText(bytes: string): string {
  return Buffer.from(bytes.replace(NECESSARY_ESCAPE, toByte), 'latin1').toString('utf8');
}

/** Through upper case, because `ſ` and `ı` are `s` and `i` to servers that compare that way. */
export function foldCase(text: string): string {
  return text.toUpperCase().toLowerCase().replaceAll('i\u0307', 'i');
}
