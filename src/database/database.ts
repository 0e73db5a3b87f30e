import { join } from 'node:path';
import type { Config } from '../config/config.js';
import { migrate } from './migrate.js';
import { MIGRATIONS } from './migrations/all.js';
import type { Sql } from './sql.js';
import { openSqlite } from './sqlite.js';
import type { Tables } from './tables.js';

/** Accounts, ended sessions and the audit log. */
export type Database = Sql<Tables>;

export async function openDatabase(config: Pick<Config, 'dataDir' | 'database'>): Promise<Database> {
  const database =
    config.database === undefined
      ? await openSqlite<Tables>(join(config.dataDir, 'gatehouse.db'), 'FULL')
      : (await import('./postgres.js')).openPostgres<Tables>(config.database);
  try {
    await migrate(database, MIGRATIONS);
  } catch (error) {
    await database.close();
    throw error;
  }
  return database;
}
