import { execFile } from 'node:child_process';
import { appendFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { sql } from 'kysely';
import Libsql from 'libsql';
import { codeOf, messageOf, SetupError } from '../base/setup-error.js';
import type { Config } from '../config/config.js';

/**
 * Copies the database as it is at one moment into an empty file, holding up no writer and migrating nothing.
 * The `amendments` are SQL statements that apply to the copy alone.
 */
export async function copyDatabase(
  { dataDir, database }: Pick<Config, 'dataDir' | 'database'>,
  file: string,
  amendments: readonly string[],
): Promise<void> {
  const script = amendments.map((statement) => `${statement};\n`).join('');
  if (database === undefined) copySqlite(join(dataDir, 'gatehouse.db'), file, script);
  else await dumpPostgres(database, file, script);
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
    throw new SetupError(`Cannot back up ${source}: ${messageOf(error)}.`);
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

async function dumpPostgres(address: string, file: string, script: string): Promise<void> {
  const schema = await schemaOf(address);
  // Every user of the machine can read a program's arguments.
  const url = new URL(address);
  const password = url.searchParams.get('password') ?? decodeURIComponent(url.password);
  url.password = '';
  if (url.searchParams.has('password')) url.searchParams.delete('password');
  const args = ['--no-owner', '--no-privileges', '--no-password', `--file=${file}`, `--dbname=${url.href}`];
  try {
    await promisify(execFile)('pg_dump', args, {
      env: { ...process.env, ...(password && { PGPASSWORD: password }) },
    });
  } catch (error) {
    throw new SetupError(
      codeOf(error) === 'ENOENT'
        ? 'A backup of PostgreSQL needs pg_dump on PATH. Install the PostgreSQL client programs.'
        : `Cannot back up the database. ${(error as { stderr?: string }).stderr?.trim() ?? ''}`,
    );
  }
  appendFileSync(file, `SET search_path = ${schema};\n${script}`);
}

/** The schema that holds Gatehouse's tables, quoted for SQL. */
async function schemaOf(address: string): Promise<string> {
  const database = (await import('./postgres.js')).openPostgres(address);
  try {
    const query = sql<{ name: string }>`
      select relnamespace::regnamespace::text as name from pg_class where oid = to_regclass('schema_versions')`;
    const [schema] = (await database.read((db) => query.execute(db))).rows;
    if (!schema) throw new SetupError('The database has no tables of Gatehouse. Check the database setting.');
    return schema.name;
  } finally {
    await database.close();
  }
}
