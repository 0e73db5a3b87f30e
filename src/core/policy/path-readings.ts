// Servers normalize paths in different ways, and each possible result is called a reading. A path here is a byte
// string, with one character for each byte.

const MAY_BE_AMBIGUOUS = /[^\w\-~.!$&'()*+,=:@/]|\/[/.]/;
/** Escapes of bytes that must be percent-encoded in a URL, so every server treats both forms as the same. */
const NECESSARY_ESCAPE = /%(?:[89a-f][\da-f]|2[025]|3[ce]|5[bde]|60|7[b-d])/gi;
/** URL parsers also recognize a percent-encoded dot, even though they decode nothing else. */
const DOT_SEGMENT = /\/(?:\.|%2e){1,2}(?:\/|$)/i;
/**
 * Matches whitespace and control characters at either end of a segment. Bytes 85 and A0 are whitespace in Latin-1,
 * unless they end a UTF-8 character. Each alternative can match only at the start of a run, which keeps the search
 * linear.
 */
const PADDING = /(?<=\/)[\0- ]+|(?<![\0- ])[\0- ]+(?=\/|$)|(?<=[!-~])[\0- \x85\xa0]+(?=\/|$)/g;
const NOT_ASCII = /[^\0-\x7f]/;
/** A proxy in front of an app may decode once, and the app again. */
const MAX_DECODINGS = 2;
// These two limits bound the time spent on one path.
const MAX_READINGS = 128;
const MAX_BYTES = 256 * 1024;

const truncateAt = (delimiter: string) => (path: string) => {
  const position = path.indexOf(delimiter);
  return position === -1 ? path : path.slice(0, position);
};

const REWRITES: ((path: string) => string)[] = [
  (path) => path.replace(/\/{2,}/g, '/'),
  (path) => path.replace(/\\/g, '/'),
  (path) => path.replace(/;[^/]*/g, ''),
  // URL parsers treat the text after two leading slashes as a host, and skip tabs and line breaks.
  (path) => path.replace(/^[/\\]{2,}[^/\\]*[/\\]?/, '/'),
  (path) => path.replace(/[\t\n\r]+/g, ''),
  (path) => (/[\0- \x85\xa0]/.test(path) ? path.replace(PADDING, '') : path),
  // `?` and `#` can appear once a proxy has decoded the path and forwarded it.
  ...[';', '\0', '?', '#'].map(truncateAt),
];

/**
 * Returns every path that a server might normalize this one to, the literal one first, each truncated to
 * `maxLength` bytes. Returns undefined if any of them has a dot segment, or if there is too much to check.
 */
export function possibleReadings(path: string, maxLength: number): string[] | undefined {
  if (!MAY_BE_AMBIGUOUS.test(path)) return [path.slice(0, maxLength)];

  const readings: string[] = [];
  let bytes = 0;
  let pending = [path];
  for (let decodings = 0; pending.length > 0; decodings++) {
    const decoded: string[] = [];
    // Iterating over an array also visits items added meanwhile, so this tries the rewrites in every order.
    for (const reading of pending) {
      // `readings` is not a Set, because V8 hashes a long string by its length alone.
      if (readings.includes(reading)) continue;
      bytes += reading.length;
      if (readings.push(reading) > MAX_READINGS || bytes > MAX_BYTES) return undefined;
      if (DOT_SEGMENT.test(reading)) return undefined;
      for (const rewrite of REWRITES) {
        const next = rewrite(reading);
        if (next !== reading) pending.push(next);
      }
      if (decodings < MAX_DECODINGS && reading.includes('%')) decoded.push(decodeBytes(reading));
    }
    pending = decoded;
  }
  return readings.map((reading) => toText(reading.slice(0, maxLength)));
}

/** Percent-decodes in a loop, because `replace` with a callback is many times slower for each escape. */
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

/** Returns -256 for a byte that is not a hex digit, which makes the value of the whole escape negative. */
function hexValue(byte = 0): number {
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  const lower = byte | 0x20;
  return lower >= 0x61 && lower <= 0x66 ? lower - 0x57 : -256;
}

function toText(bytes: string): string {
  const unescaped = bytes.replace(NECESSARY_ESCAPE, (escape) =>
    String.fromCharCode(parseInt(escape.slice(1), 16)),
  );
  return NOT_ASCII.test(unescaped) ? Buffer.from(unescaped, 'latin1').toString('utf8') : unescaped;
}

/**
 * Returns the form in which the most lenient server compares paths: it ignores case and Unicode composition, and
 * decodes `+` as a space. The text is converted to upper case and back, because some servers treat `ſ`, `ı` and `ẞ`
 * as `s`, `i` and `ß`.
 */
export function foldCase(text: string): string {
  const lower = text.toLowerCase().replaceAll('+', ' ');
  if (!NOT_ASCII.test(lower)) return lower;
  return lower.toUpperCase().toLowerCase().normalize('NFD').replaceAll('i\u0307', 'i');
}
