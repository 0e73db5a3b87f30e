import { isSessionCurrent } from '../users/account.js';
import { findAccount } from '../users/account-table.js';
import type { Services } from '../services.js';

/** Call it once a change that ends a user's sessions is stored. The change stands whatever happens here. */
export async function announceEndedSessions(services: Services, userId: string): Promise<void> {
  await Promise.all([
    services.sessions.announce([userId]),
    removeRecords(services, userId).catch(() => undefined),
  ]);
}

/** They open nothing any more, but hold addresses and push tokens until they expire. */
async function removeRecords({ store, database }: Services, userId: string): Promise<void> {
  // In this order, so that no record is newer than the account that it is judged by.
  const records = await store.list(userId);
  const account = await database.read((db) => findAccount(db, userId));
  const ended = records
    .filter((record) => !account || !isSessionCurrent(account, record))
    .map(({ id }) => id);
  if (ended.length > 0) await store.remove(userId, ended);
}
