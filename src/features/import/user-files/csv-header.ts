import { parse, type Options } from 'csv-parse/sync';
import { TextFileError } from '../../../base/text-file.js';
import { IDENTIFIER_KINDS } from '../../../core/users/identifiers.js';
import { FIELD_NAMES, fieldNamed } from './columns.js';

export interface Header {
  /** Counted from 1. */
  line: number;
  cells: string[];
  /** The field of each column. A column with no heading has none. */
  fields: (string | undefined)[];
  /** How to parse the rows below it. */
  options: Options;
}

const DELIMITERS = [',', ';', '\t', '|'];
const LINES_SEARCHED = 100;
const LOOKS_LIKE_A_HASH = /\$2[a-z]\$\d\d\$/;

/** The line that names the most fields, an identifier among them, with the delimiter that makes it so. */
export function findHeader(text: string, file: string): Header | undefined {
  const lines = text.split('\n', LINES_SEARCHED);
  const known = ({ fields }: Header) => fields.filter(Boolean).length;
  const [header] = lines
    .flatMap((line, index) => DELIMITERS.map((delimiter) => readAsHeader(line, index + 1, delimiter)))
    .filter(({ fields }) => IDENTIFIER_KINDS.some((kind) => fields.includes(kind)))
    .sort((a, b) => known(b) - known(a) || b.cells.length - a.cells.length);
  if (!header) return undefined;
  checkColumns(header, file);

  const isUser = (line: string) =>
    LOOKS_LIKE_A_HASH.test(line) ||
    cellsOf(line, header.options).filter(Boolean).length >= Math.max(3, known(header) - 1);
  const stray = lines.slice(0, header.line - 1).findIndex(isUser);
  if (stray >= 0) {
    const reason = `this looks like a user, but the header is below it, on line ${header.line}`;
    throw new TextFileError(file, reason, 'move the header up, or delete this line', stray + 1);
  }
  return header;
}

function readAsHeader(text: string, line: number, delimiter: string): Header {
  // A file typed as `a, b, c` has spaces that are no part of any cell.
  const trim = text.includes(`${delimiter} `);
  const options = { delimiter, trim, record_delimiter: '\n', relax_quotes: true, relax_column_count: true };
  const cells = cellsOf(text, options);
  return { line, cells, fields: cells.map(fieldNamed), options };
}

function cellsOf(line: string, options: Options): string[] {
  try {
    return parse(line, options)[0] ?? [];
  } catch {
    return [];
  }
}

function checkColumns({ line, cells, fields }: Header, file: string): void {
  const unknown = cells.filter((cell, index) => cell.trim() !== '' && !fields[index]);
  if (unknown.length > 0) {
    const reason = `there is no field for the column ${unknown.map((cell) => JSON.stringify(cell)).join(' or ')}`;
    const fix = `name it attributes.NAME to keep it, delete it, or use one of ${FIELD_NAMES.join(', ')}`;
    throw new TextFileError(file, reason, fix, line);
  }
  // Unlike the other headers, an attribute's name is taken as written.
  const recased = cells.find((cell) => /^\s*A(?:ttributes?|TTRIBUTES?)\s*\.\s*[A-Z]/.test(cell));
  if (recased) {
    const reason = `the capitals in ${JSON.stringify(recased)} may or may not belong to the attribute's name`;
    throw new TextFileError(
      file,
      reason,
      'write attributes. in small letters, and the name as your apps read it',
      line,
    );
  }
  const twice = fields.find((field, index) => field && fields.indexOf(field) < index);
  if (twice) throw new TextFileError(file, `two columns hold ${twice}`, 'delete one', line);
}
