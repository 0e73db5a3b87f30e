// Servers disagree about what a path means. A path here is a string of bytes, one to a character.

const NEEDS_READING = /[^\w\-~.!$&'()*+,=:@/]|\/[/.]/;
/** Bytes that cannot travel bare, and so mean the same to all whether they are escaped or not. */
const NECESSARY_ESCAPE = /%(?:[89a-f][\da-f]|2[025]|3[ce]|5[bde]|60|7[b-d])/gi;
/** URL parsers know the escaped dot too, without decoding anything else. */
const DOT_SEGMENT = /\/(?:\.|%2e){1,2}(?:\/|$)/i;
/**
 * Blanks at either end of a segment. Bytes 85 and A0 are blanks as Latin-1, unless they end a UTF-8
 * character. Each branch can start only where a run does, which keeps the search linear.
 */
const PADDING = /(?<=\/)[\0- ]+|(?<![\0- ])[\0- ]+(?=\/|$)|(?<=[!-~])[\0- \x85\xa0]+(?=\/|$)/g;
const NOT_ASCII = /[^\0-\x7f]/;
/** A proxy in front of an app may decode once, and the app again. */
const MAX_DECODINGS = 2;
// These two bound the time that one path can take.
const MAX_READINGS = 128;
const MAX_BYTES = 256 * 1024;

const cutAt = (mark: string) => (path: string) => {
  const position = path.indexOf(mark);
  return position === -1 ? path : path.slice(0, position);
};

const REWRITES: ((path: string) => string)[] = [
  (path) => path.replace(/\/{2,}/g, '/'),
  (path) => path.replace(/\\/g, '/'),
  (path) => path.replace(/;[^/]*/g, ''),
  // URL parsers take what follows two slashes at the start for a host, and skip tabs and line breaks.
  (path) => path.replace(/^[/\\]{2,}[^/\\]*[/\\]?/, '/'),
  (path) => path.replace(/[\t\n\r]+/g, ''),
  (path) => (/[\0- \x85\xa0]/.test(path) ? path.replace(PADDING, '') : path),
  // The last two appear once a proxy has decoded the path and passed it on.
  ...[';', '\0', '?', '#'].map(cutAt),
];

/**
 * Every text that a server might take the path for, the literal one first, each cut to `reach` bytes.
 * Nothing if one of them has a dot segment, or if there is too much to check.
 */
export function readingsOf(path: string, reach: number): string[] | undefined {
  if (!NEEDS_READING.test(path)) return [path.slice(0, reach)];

  const readings: string[] = [];
  let bytes = 0;
  let fresh = [path];
  for (let decodings = 0; fresh.length > 0; decodings++) {
    const decoded: string[] = [];
    // An array visits what is added while it is walked, so this tries the rewrites in every order.
    for (const reading of fresh) {
      // Not a Set: V8 hashes a long string by its length alone.
      if (readings.includes(reading)) continue;
      bytes += reading.length;
      if (readings.push(reading) > MAX_READINGS || bytes > MAX_BYTES) return undefined;
      if (DOT_SEGMENT.test(reading)) return undefined;
      for (const rewrite of REWRITES) {
        const next = rewrite(reading);
        if (next !== reading) fresh.push(next);
      }
      if (decodings < MAX_DECODINGS && reading.includes('%')) decoded.push(decodeBytes(reading));
    }
    fresh = decoded;
  }
  return readings.map((reading) => toText(reading.slice(0, reach)));
}

/** A loop, since a replacement by callback costs many times as much for each escape. */
function decodeBytes(path: string): string {
  const bytes = Buffer.from(path, 'latin1');
  let length = 0;
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes[index] ?? 0;
    const escaped = byte === 0x25 ? hexValue(bytes[index + 1]) * 16 + hexValue(bytes[index + 2]) : -1;
    bytes[length++] = escaped < 0 ? byte : escaped;
    if (escaped >= 0) index += 2;
  }
  return bytes.toString('latin1', 0, length);
}

/** So far below zero for any other byte that the whole escape is. */
function hexValue(byte = 0): number {
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  const lower = byte | 0x20;
  return lower >= 0x61 && lower <= 0x66 ? lower - 0x57 : -256;
}

function toText(bytes: string): string {
  const bare = bytes.replace(NECESSARY_ESCAPE, (escape) =>
    String.fromCharCode(parseInt(escape.slice(1), 16)),
  );
  return NOT_ASCII.test(bare) ? Buffer.from(bare, 'latin1').toString('utf8') : bare;
}

/**
 * The form in which the most lenient server compares names: it ignores case and how accents are composed,
 * and decodes `+` as a space. Through both cases, because `ſ`, `ı` and `ẞ` are `s`, `i` and `ß` to some.
 */
export function fold(text: string): string {
  const lower = text.toLowerCase().replaceAll('+', ' ');
  if (!NOT_ASCII.test(lower)) return lower;
  return lower.toUpperCase().toLowerCase().normalize('NFD').replaceAll('i\u0307', 'i');
}
