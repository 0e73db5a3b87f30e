import { TextFileError } from '../../../base/text-file.js';
import { readCsv } from './csv.js';
import { findHeader } from './csv-header.js';
import { looksLikeHtpasswd, readHtpasswd } from './htpasswd.js';
import { readJson } from './json.js';
import type { SourceRow } from './source-row.js';

/**
 * The format is detected from the content, since a file can have any name. A bracket alone is not enough, because a
 * CSV file's title line may start with one.
 */
const JSON_START = /^\s*(\{|\[\s*[{\]"[/]|\/[/*].*\s*[[{])/;

export function readUserFile(content: string, file: string): SourceRow[] {
  // Concatenated files have one byte order mark each, and DOS tools end a file with Ctrl-Z.
  // eslint-disable-next-line no-control-regex
  const text = content.replace(/\r*\n\uFEFF?|\r/g, '\n').replace(/\x1a\s*$/, '');
  if (text.trim() === '') throw new TextFileError(file, 'the file is empty', 'check the path');
  if (JSON_START.test(text)) return readJson(text, file);
  // This comes first, because a comment such as `# username` would be mistaken for a CSV header.
  if (/^\s*#/.test(text) && looksLikeHtpasswd(text)) return readHtpasswd(text);
  const header = findHeader(text, file);
  if (header) return readCsv(text, header, file);
  if (looksLikeHtpasswd(text)) return readHtpasswd(text);
  throw new TextFileError(
    file,
    'this is not JSON or htpasswd, and has no CSV header with a username, email or phone column',
    'add a header line, with commas, semicolons or tabs between the columns',
  );
}
