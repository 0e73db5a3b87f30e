import { TextFileError } from '../../../base/text-file.js';
import { readCsv } from './csv.js';
import { findHeader } from './csv-header.js';
import { looksLikeHtpasswd, readHtpasswd } from './htpasswd.js';
import { readJson } from './json.js';
import type { SourceRow } from './source-row.js';

/** The content tells the format, since files are named anything. A title may start with a bracket too. */
const JSON_START = /^\s*(\{|\[\s*[{\]"[/]|\/[/*].*\s*[[{])/;

export function readUserFile(content: string, file: string): SourceRow[] {
  // Files that were joined have a byte order mark each, and DOS tools end one with Ctrl-Z.
  // eslint-disable-next-line no-control-regex
  const text = content.replace(/\r*\n\uFEFF?|\r/g, '\n').replace(/\x1a\s*$/, '');
  if (text.trim() === '') throw new TextFileError(file, 'the file is empty', 'check the path');
  if (JSON_START.test(text)) return readJson(text, file);
  // A comment such as `# username` would pass for a header.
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
