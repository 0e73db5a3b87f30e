import { join } from 'node:path';
import type { Config } from '../../config/config.js';
import { withAfterCommit } from './after-commit.js';
import { migrate } from './migrate.js';
import { ADDITIONS, MIGRATIONS } from './migrations/all.js';
import type { Sql } from './sql.js';
import { openSqlite } from './sqlite.js';
import type { Tables } from './tables.js';

/** The main database, which holds accounts, revoked sessions and the audit log. */
export type Database = Sql<Tables>;

type DatabaseLocation = Pick<Config, 'dataDir' | 'database'>;

export const embeddedDatabaseFile = (dataDir: string): string => join(dataDir, 'gatehouse.db');

/** Opens the database without migrating it. With PostgreSQL, no query is sent yet. */
export async function connectDatabase(config: DatabaseLocation): Promise<Database> {
  const database =
    config.database === undefined
      ? await openSqlite<Tables>(embeddedDatabaseFile(config.dataDir), 'FULL')
      : (await import('./postgres.js')).openPostgres<Tables>(config.database);
  return withAfterCommit(database);
}

export const migrateDatabase = (database: Database): Promise<void> =>
  migrate(database, MIGRATIONS, ADDITIONS);

export async function openDatabase(config: DatabaseLocation): Promise<Database> {
  const database = await connectDatabase(config);
  try {
    await migrateDatabase(database);
  } catch (error) {
    await database.close();
    throw error;
  }
  return database;
}
