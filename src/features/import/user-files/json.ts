import { errorMessage } from '../../../base/setup-error.js';
import { TextFileError } from '../../../base/text-file.js';
import { toSourceRow } from './cells.js';
import { fieldForHeader } from './columns.js';
import type { SourceRow } from './source-row.js';

/** Matches a trailing comma or a comment, for which the parser reports no position. */
const COMMON_MISTAKES = /,\s*\]|^[ \t]*\/[/*]/m;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Reads an array of users, an object with such an array under `users`, or one user per line. */
export function readJson(text: string, file: string): SourceRow[] {
  const lines = text.split('\n').map((line, index) => ({ line: line.trim(), number: index + 1 }));
  const nonBlank = lines.filter(({ line }) => line !== '');
  if (nonBlank.length > 1 && /^\{.*\}$/s.test(nonBlank[0]?.line ?? '')) {
    return nonBlank.map(({ line, number }) => toRow(`line ${number}`, parse(line, file, number)));
  }
  const parsed = parse(text, file);
  const users = isObject(parsed) && 'users' in parsed ? parsed.users : parsed;
  return [users].flat().map((user, index) => toRow(`user ${index + 1}`, user));
}

function toRow(place: string, user: unknown): SourceRow {
  if (!isObject(user)) return { place, fields: {}, problem: 'Must be an object.' };
  const cells = Object.entries(user).map(([key, value]) => [fieldForHeader(key), value, key] as const);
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
    // The parser's own message is not shown, because it quotes the text, which may contain a password.
    const position = Number(
      /at position (\d+)/.exec(errorMessage(error))?.[1] ?? text.search(COMMON_MISTAKES),
    );
    const line = onLine ?? (position < 0 ? undefined : text.slice(0, position).split('\n').length);
    const fix = 'look for a comment, a comma too many or too few, a wrong quotation mark or a missing end';
    throw new TextFileError(file, 'the text is not valid JSON', fix, line);
  }
}
