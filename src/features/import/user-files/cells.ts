import { ROLE_SEPARATORS } from './columns.js';
import type { SourceRow } from './source-row.js';

const YES = /^(true|t|yes|y|1)$/i;
const NO = /^(false|f|no|n|0)$/i;

/** How text becomes a value of another type. What does not fit stays text, for the schema to refuse. */
const READERS: Record<string, (text: string) => unknown> = {
  // Data frames write 7 as 7.0, whereas 7.000 may be seven thousand.
  number: (text) => (/^\d+(\.0)?$/.test(text) ? Number(text) : text),
  disabled: (text) => YES.test(text) || (NO.test(text) ? false : text),
  roles: (text) => (text.startsWith('[') ? fromJson(text) : splitRoles(text)),
  scope: fromJson,
  attributes: fromJson,
};

/** Gathers named values into the shape of the API's input. Blank ones count as left out. */
export function toSourceRow(
  place: string,
  cells: Iterable<readonly [field: string, value: unknown]>,
): SourceRow {
  const fields: Record<string, unknown> = {};
  const parts: [field: string, key: string, value: unknown][] = [];
  for (const [name, given] of cells) {
    const value = typeof given === 'string' && name !== 'password' ? given.trim() : given;
    if (value === '' || value === null) continue;
    const dot = name.indexOf('.');
    if (dot > 0) parts.push([name.slice(0, dot), name.slice(dot + 1), value]);
    else if (name in fields) return { place, fields, problem: `${name}: Is given twice.` };
    else fields[name] = typeof value === 'string' ? (READERS[name] ?? String)(value) : value;
  }
  for (const [field, key, value] of parts) {
    const whole = fields[field] ?? {};
    if (typeof whole !== 'object' || Array.isArray(whole)) continue;
    if (Object.hasOwn(whole, key)) return { place, fields, problem: `${field}.${key}: Is given twice.` };
    fields[field] = { ...whole, [key]: value };
  }
  return { place, fields };
}

function splitRoles(text: string): string[] {
  return text.split(ROLE_SEPARATORS).filter((role) => role.trim() !== '');
}

function fromJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
