import type * as CsvStringify from 'csv-stringify/sync';
import { lazyModule } from './lazy-module.js';

const loadCsvStringify = lazyModule<typeof CsvStringify>('csv-stringify/sync', import.meta);

/** Each header, with how to get its cell. */
export type CsvColumns<Row> = Record<string, (row: Row) => string | number | null | undefined>;

const ROWS_PER_CHUNK = 100;

/**
 * Where a spreadsheet would start a formula: at the start of a cell, and after a semicolon, tab or line
 * break, at which one set to another separator splits. Apostrophes match too, so that adding one can be undone.
 */
const SIGN = '[=+\\-@＝＋－＠]';
const START = `^MARK(?=[\\s"']*${SIGN}|'*[\\t\\r])`;
const INSIDE = `(?<=[;\\t\\r\\n])MARK(?=["']*${SIGN})`;
const UNMARKED = new RegExp(`${START}|${INSIDE}`.replaceAll('MARK', ''), 'g');
const MARKED = new RegExp(`${START}|${INSIDE}`.replaceAll('MARK', "'"), 'g');

/** Puts an apostrophe, a spreadsheet's mark of text, before whatever it would run. */
export const defuseCell = (text: string): string => text.replace(UNMARKED, "'");

/** The exact inverse of `defuseCell`. */
export const restoreCell = (text: string): string => text.replace(MARKED, '');

/** Yields RFC 4180 text in chunks, after a byte order mark, without which Excel garbles accents. */
export async function* toCsv<Row>(
  rows: AsyncIterable<Row> | Iterable<Row>,
  columns: CsvColumns<Row>,
): AsyncGenerator<string> {
  const { stringify } = await loadCsvStringify();
  const options = { record_delimiter: 'windows', quoted_match: /[;\t\r\n]/ };
  const getters = Object.values(columns);
  let start = `\uFEFF${stringify([Object.keys(columns).map(defuseCell)], options)}`;
  let records: unknown[][] = [];
  for await (const row of rows) {
    const cells = getters.map((get) => get(row));
    records.push(cells.map((cell) => (typeof cell === 'string' ? defuseCell(cell) : cell)));
    if (records.length < ROWS_PER_CHUNK) continue;
    yield start + stringify(records, options);
    [start, records] = ['', []];
  }
  yield start + stringify(records, options);
}
