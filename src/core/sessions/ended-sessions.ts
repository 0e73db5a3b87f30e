import { honours } from '../users/account.js';
import { findAccount } from '../users/account-table.js';
import type { Core } from '../services.js';

/** Call it once a change that ends a user's sessions is stored. The change stands whatever happens here. */
export async function announceEndedSessions(core: Core, userId: string): Promise<void> {
  await Promise.all([core.sessions.announce([userId]), removeRecords(core, userId).catch(() => undefined)]);
}

/** They open nothing any more, but hold addresses and push tokens until they expire. */
async function removeRecords({ store, database }: Core, userId: string): Promise<void> {
  // In this order, so that no record is newer than the account that it is judged by.
  const records = await store.list(userId);
  const account = await database.read((db) => findAccount(db, userId));
  const ended = records.filter((record) => !account || !honours(account, record)).map(({ id }) => id);
  if (ended.length > 0) await store.remove(userId, ended);
}
