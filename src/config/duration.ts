import { InvalidValue, quote } from './problems.js';

const MILLISECONDS = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const PART = /(\d+(?:\.\d+)?) ?(ms|s|m|h|d) ?/gy;

/** Reads `500ms`, `30s`, `5m`, `1h30m` or `7d` as milliseconds. Anything else throws, a bare number too. */
export function parseDuration(text: string): number {
  const written = text.trim();
  if (/^\d+(\.\d+)?$/.test(written)) {
    throw new InvalidValue(`${written} has no unit`, `add one of ms, s, m, h or d, as in ${written}s`);
  }
  let total = 0;
  let read = 0;
  for (const [part, amount, unit] of written.matchAll(PART)) {
    total += Number(amount) * MILLISECONDS[unit as keyof typeof MILLISECONDS];
    read += part.length;
  }
  if (read === 0 || read < written.length || total > Number.MAX_SAFE_INTEGER) {
    throw new InvalidValue(
      `${quote(written)} is not a duration`,
      'write a number and a unit (ms, s, m, h or d), as in 30s or 1h30m',
    );
  }
  return Math.round(total);
}
