// The addresses and devices that each user has signed in from.
import { sql } from 'kysely';
import { DAY } from '../../base/clock.js';
import { sha256 } from '../../base/digest.js';
import { clientNetwork } from '../../base/network.js';
import type { Database } from '../../storage/sql/database.js';
import { deleteInBatches } from '../../storage/sql/delete-in-batches.js';
import type { Db } from '../../storage/sql/tables.js';

const KINDS = {
  address: { toStored: clientNetwork, retention: 90 * DAY },
  // A known device's id lets its holder skip the mailed code.
  device: { toStored: sha256, retention: 400 * DAY },
};
const MAX_PER_USER_AND_KIND = 50;

type Kind = keyof typeof KINDS;

export async function isKnownClient(
  db: Db,
  userId: string,
  kind: Kind,
  value: string | undefined,
): Promise<boolean> {
  if (value === undefined) return false;
  const row = await db
    .selectFrom('known_places')
    .select('kind')
    .where((where) => where.and({ user_id: userId, kind, value: KINDS[kind].toStored(value) }))
    .executeTakeFirst();
  return row !== undefined;
}

export async function recordKnownClient(
  tx: Db,
  userId: string,
  kind: Kind,
  value: string | undefined,
  now: number,
) {
  if (value === undefined) return;
  const stored = KINDS[kind].toStored(value);
  const others = tx
    .selectFrom('known_places')
    .select('value')
    .where((where) => where.and({ user_id: userId, kind }))
    .where('value', '!=', stored);
  await tx
    .deleteFrom('known_places')
    .where((where) => where.and({ user_id: userId, kind }))
    .where('value', 'not in', others.orderBy('last_used_at', 'desc').limit(MAX_PER_USER_AND_KIND - 1))
    .execute();
  await tx
    .insertInto('known_places')
    .values({ user_id: userId, kind, value: stored, last_used_at: now })
    .execute();
}

/**
 * Forgets all of the user's known addresses but this one, because the others may belong to someone who had the
 * password.
 */
export async function forgetOtherAddresses(
  tx: Db,
  userId: string,
  address: string | undefined,
): Promise<void> {
  await tx
    .deleteFrom('known_places')
    .where((where) => where.and({ user_id: userId, kind: 'address' as const }))
    .where('value', '!=', clientNetwork(address))
    .execute();
}

export async function deleteOldKnownClients(database: Database, now: number): Promise<void> {
  for (const [kind, { retention }] of Object.entries(KINDS)) {
    const where = sql<boolean>`kind = ${kind} and last_used_at < ${now - retention}`;
    await deleteInBatches(database, { table: 'known_places', key: 'user_id', where });
  }
}
