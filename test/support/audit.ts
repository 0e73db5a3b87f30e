import { toEventRow } from '../../src/core/events/audit-record.js';
import { chunks } from '../../src/base/chunks.js';
import { openDatabase } from '../../src/storage/sql/database.js';
import { atEnd } from './programs.ts';

export const party = (number, fields = {}) => ({
  id: `id-${number}`,
  number,
  username: `user-${number}`,
  email: null,
  name: null,
  tenant: null,
  ...fields,
});

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Stores entries, each with its own `at`, far faster than causing them would. */
export function seedEvents(database, entries) {
  const rows = entries.map((entry) => toEventRow(entry, entry.at ?? Date.now()));
  return database.write(
    async (tx) => {
      for (const some of chunks(rows, 500)) await tx.insertInto('audit_events').values(some).execute();
    },
    { long: true },
  );
}

/** A second connection to a gateway's database. */
export async function databaseOf({ dataDir, database }) {
  const opened = await openDatabase({ dataDir, database });
  atEnd(() => opened.close());
  return opened;
}
