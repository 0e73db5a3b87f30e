import { sql, type Kysely } from 'kysely';
import { isGatewayError } from '../../base/errors.js';
import { SetupError } from '../../base/setup-error.js';
import type { Sql } from './sql.js';

/** One step of a schema. A released step is never edited: add another. */
export type Migration = (tx: Kysely<unknown>, kind: Sql<unknown>['kind']) => Promise<void>;

type VersionTable = 'schema_versions' | 'schema_additions';

/**
 * Brings the schema up to date in one transaction, so that of processes starting together one migrates.
 *
 * An older Gatehouse refuses to start on a database with `migrations` that it does not know. `additions` are steps
 * that it can ignore, such as a new table or a nullable column. They are counted apart, so that older nodes can
 * still start and serve during a rolling upgrade.
 */
export async function migrate<Tables>(
  database: Sql<Tables>,
  migrations: readonly Migration[],
  additions: readonly Migration[] = [],
): Promise<void> {
  // Checking first means that a process with nothing to do does not wait for a write lock.
  const found = (table: VersionTable) =>
    database
      .read((db) => readVersion(db, table))
      .catch((error: unknown) => {
        if (isGatewayError(error)) throw error;
        return 0;
      });
  const hasAdditions = async () =>
    additions.length === 0 || (await found('schema_additions')) >= additions.length;
  if ((await found('schema_versions')) === migrations.length && (await hasAdditions())) return;

  await database.write(
    async (tx) => {
      const version = await applySteps(tx, database.kind, 'schema_versions', migrations);
      if (version > migrations.length) {
        throw new SetupError(
          `The database has schema version ${version}, and this Gatehouse knows only up to ` +
            `${migrations.length}. Run the newer Gatehouse that wrote it.`,
        );
      }
      if (additions.length > 0) await applySteps(tx, database.kind, 'schema_additions', additions);
    },
    { changesSchema: true },
  );
}

/** Runs the steps that `table` does not record yet, and returns the version that it then has. */
async function applySteps<Tables>(
  tx: Kysely<Tables>,
  kind: Sql<Tables>['kind'],
  table: VersionTable,
  steps: readonly Migration[],
): Promise<number> {
  await sql`create table if not exists ${sql.table(table)} (version integer primary key)`.execute(tx);
  let version = await readVersion(tx, table);
  for (const step of steps.slice(version)) {
    await step(tx as Kysely<unknown>, kind);
    await sql`insert into ${sql.table(table)} (version) values (${++version})`.execute(tx);
  }
  return version;
}

async function readVersion<Tables>(db: Kysely<Tables>, table: VersionTable): Promise<number> {
  const query = sql<{ version: number | null }>`select max(version) as version from ${sql.table(table)}`;
  return (await query.execute(db)).rows[0]?.version ?? 0;
}
