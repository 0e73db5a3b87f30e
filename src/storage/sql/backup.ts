import { existsSync } from 'node:fs';
import { join } from 'node:path';
import Libsql from 'libsql';
import { errorMessage, SetupError } from '../../base/setup-error.js';
import type { Config } from '../../config/config.js';

/**
 * Copies the database as it is at one moment into an empty file, without blocking writers or running migrations.
 * The `amendments` are SQL statements that apply to the copy alone.
 */
export async function copyDatabase(
  { dataDir, database }: Pick<Config, 'dataDir' | 'database'>,
  file: string,
  amendments: readonly string[],
): Promise<void> {
  const script = amendments.map((statement) => `${statement};\n`).join('');
  if (database === undefined) copySqlite(join(dataDir, 'gatehouse.db'), file, script);
  else await (await import('./pg-dump.js')).dumpPostgres(database, file, script);
}

function copySqlite(source: string, file: string, script: string): void {
  // Opening would create it, and a backup of nothing would pass for a good one.
  if (!existsSync(source)) {
    throw new SetupError(`There is no database at ${source}. Give this command the gateway's --config.`);
  }
  try {
    using(source, (live) => {
      live.exec('PRAGMA busy_timeout = 10000');
      live.prepare('VACUUM INTO ?').run([file]);
    });
    using(file, (copy) => {
      // A draft is discarded if anything fails, so it needs no journal.
      copy.exec(`PRAGMA journal_mode = OFF; ${script}`);
    });
  } catch (error) {
    throw new SetupError(`Cannot back up ${source}: ${errorMessage(error)}.`);
  }
}

function using(path: string, work: (database: Libsql.Database) => void): void {
  const database = new Libsql(path);
  try {
    work(database);
  } finally {
    database.close();
  }
}
