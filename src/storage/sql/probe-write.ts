import { randomUUID } from 'node:crypto';
import type { Kysely } from 'kysely';
import type { Sql } from './sql.js';

/** This is more than a sign-in writes. */
const PADDING_BYTES = 256 * 1024;
/** The id is fixed, so that a padded row that could not be removed is replaced by the next. */
const PADDED_ROW_ID = 'write-probe';

interface ProbeRow<Tables> {
  insert(tx: Kysely<Tables>, id: string, padding: string): Promise<unknown>;
  remove(tx: Kysely<Tables>, id: string): Promise<unknown>;
}

/** Writes a row and removes it, to learn whether the database takes writes. */
export async function probeWrite<Tables>(database: Sql<Tables>, row: ProbeRow<Tables>): Promise<void> {
  if (database.wasRecentlyFull?.()) return probeWithPadding(database, row);
  // The id is unique, so that nodes do not wait for each other.
  const id = `write-probe-${randomUUID()}`;
  await database.write(async (tx) => {
    await row.insert(tx, id, '');
    await row.remove(tx, id);
  });
}

/** A small row may fit in the room that a failed write left. A large one reaches the disk only if it is committed. */
async function probeWithPadding<Tables>(database: Sql<Tables>, row: ProbeRow<Tables>): Promise<void> {
  await database.write(async (tx) => {
    await row.remove(tx, PADDED_ROW_ID);
    await row.insert(tx, PADDED_ROW_ID, ' '.repeat(PADDING_BYTES));
  });
  await database.write((tx) => row.remove(tx, PADDED_ROW_ID));
}
