import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { toCsv, type CsvColumns } from '../../base/csv.js';
import { codeOf } from '../../base/setup-error.js';
import { makeWholeFile } from '../../base/whole-file.js';
import type { ConfigFlags } from './options.js';

export interface ExportFlags extends ConfigFlags {
  json?: boolean;
  force?: boolean;
}

const PIECE_LENGTH = 32_768;

export function withExportFlags(command: Command): Command {
  return command
    .argument('[file]', 'the file to write (default: standard output)')
    .option('--json', 'write a JSON array, not CSV (the default for a file named *.json)')
    .option('--force', 'replace the file if it exists');
}

/** Streams rows to a file or to standard output. */
export async function writeExport<Row>(
  rows: AsyncIterable<Row>,
  columns: CsvColumns<Row>,
  file = '-',
  flags: ExportFlags,
): Promise<void> {
  const pieces = flags.json || /\.json$/i.test(file) ? toJson(rows) : toCsv(rows, columns);
  if (file !== '-') return makeWholeFile(file, flags, (draft) => pipeline(pieces, createWriteStream(draft)));
  await pipeline(pieces, process.stdout, { end: false }).catch((error: unknown) => {
    // A reader such as `head` has had enough.
    if (codeOf(error) !== 'EPIPE') throw error;
  });
}

/** One row a line, which suits `grep` as well as a parser. */
async function* toJson(rows: AsyncIterable<unknown>): AsyncGenerator<string> {
  let [piece, separator] = ['[', '\n'];
  for await (const row of rows) {
    piece += separator + JSON.stringify(row);
    separator = ',\n';
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield `${piece}\n]\n`;
}
