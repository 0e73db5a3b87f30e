import { sql, type Kysely } from 'kysely';
import { isRefusal } from '../base/errors.js';
import { SetupError } from '../base/setup-error.js';
import type { Sql } from './sql.js';

/** One step of a schema. A released step is never edited: add another. */
export type Migration = (tx: Kysely<unknown>, kind: Sql<unknown>['kind']) => Promise<void>;

/** Brings the schema up to date in one transaction, so that of processes starting together one migrates. */
export async function migrate<Tables>(
  database: Sql<Tables>,
  migrations: readonly Migration[],
): Promise<void> {
  // Looking first spares a process with nothing to do the wait for a write lock.
  const found = await database.read(versionOf).catch((error: unknown) => {
    if (isRefusal(error)) throw error;
  });
  if (found === migrations.length) return;

  await database.write(
    async (tx) => {
      await sql`create table if not exists schema_versions (version integer primary key)`.execute(tx);
      let version = await versionOf(tx);
      if (version > migrations.length) {
        throw new SetupError(
          `The database has schema version ${version}, and this Gatehouse knows only up to ` +
            `${migrations.length}. Run the newer Gatehouse that wrote it.`,
        );
      }
      for (const migration of migrations.slice(version)) {
        await migration(tx as Kysely<unknown>, database.kind);
        await sql`insert into schema_versions (version) values (${++version})`.execute(tx);
      }
    },
    { changesSchema: true },
  );
}

async function versionOf<Tables>(db: Kysely<Tables>): Promise<number> {
  const query = sql<{ version: number | null }>`select max(version) as version from schema_versions`;
  return (await query.execute(db)).rows[0]?.version ?? 0;
}
