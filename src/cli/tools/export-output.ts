import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { toCsv, type CsvColumns } from '../../base/csv.js';
import { errorCode } from '../../base/setup-error.js';
import { makeWholeFile } from '../../base/whole-file.js';
import type { ConfigFlags } from './options.js';

export interface ExportFlags extends ConfigFlags {
  json?: boolean;
  force?: boolean;
}

const CHUNK_LENGTH = 32_768;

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
  const chunks = flags.json || /\.json$/i.test(file) ? toJson(rows) : toCsv(rows, columns);
  if (file !== '-')
    return makeWholeFile(file, flags, (tempFile) => pipeline(chunks, createWriteStream(tempFile)));
  await pipeline(chunks, process.stdout, { end: false }).catch((error: unknown) => {
    // EPIPE only means that a reader such as `head` has closed the pipe early.
    if (errorCode(error) !== 'EPIPE') throw error;
  });
}

/** Writes a JSON array with one row per line, so that it suits `grep` as well as a parser. */
async function* toJson(rows: AsyncIterable<unknown>): AsyncGenerator<string> {
  let [chunk, separator] = ['[', '\n'];
  for await (const row of rows) {
    chunk += separator + JSON.stringify(row);
    separator = ',\n';
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield `${chunk}\n]\n`;
}
