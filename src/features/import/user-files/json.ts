import { messageOf } from '../../../base/setup-error.js';
import { TextFileError } from '../../../base/text-file.js';
import { toSourceRow } from './cells.js';
import { fieldNamed } from './columns.js';
import type { SourceRow } from './source-row.js';

/** A last comma and a comment, for which the parser gives no position. */
const COMMON_SLIPS = /,\s*\]|^[ \t]*\/[/*]/m;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** An array of users, an object with one under `users`, or one user a line. */
export function readJson(text: string, file: string): SourceRow[] {
  const lines = text.split('\n').map((line, index) => ({ line: line.trim(), number: index + 1 }));
  const filled = lines.filter(({ line }) => line !== '');
  if (filled.length > 1 && /^\{.*\}$/s.test(filled[0]?.line ?? '')) {
    return filled.map(({ line, number }) => toRow(`line ${number}`, parse(line, file, number)));
  }
  const whole = parse(text, file);
  const users = isObject(whole) && 'users' in whole ? whole.users : whole;
  return [users].flat().map((user, index) => toRow(`user ${index + 1}`, user));
}

function toRow(place: string, user: unknown): SourceRow {
  if (!isObject(user)) return { place, fields: {}, problem: 'Must be an object.' };
  const cells = Object.entries(user).map(([key, value]) => [fieldNamed(key), value, key] as const);
  const unknown = cells.find(([field]) => !field);
  if (unknown) return { place, fields: {}, problem: `${JSON.stringify(unknown[2])}: Is not a known field.` };
  return toSourceRow(
    place,
    cells.map(([field = '', value]) => [field, value]),
  );
}

function parse(text: string, file: string, onLine?: number): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's own message quotes the text, which may hold a password.
    const position = Number(/at position (\d+)/.exec(messageOf(error))?.[1] ?? text.search(COMMON_SLIPS));
    const line = onLine ?? (position < 0 ? undefined : text.slice(0, position).split('\n').length);
    const fix = 'look for a comment, a comma too many or too few, a wrong quotation mark or a missing end';
    throw new TextFileError(file, 'the text is not valid JSON', fix, line);
  }
}
