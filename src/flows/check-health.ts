import { findAccount } from '../accounts/account-table.js';
import { ROOT_ID } from '../accounts/account.js';
import type { Core } from './core.js';

export type StoreHealth = Record<'sessions' | 'database', 'ok' | 'unavailable'>;

export async function checkStores({ store, database }: Core): Promise<StoreHealth> {
  const stateOf = (probe: Promise<unknown>) =>
    probe.then(
      () => 'ok' as const,
      () => 'unavailable' as const,
    );
  const [sessions, accounts] = await Promise.all([
    stateOf(store.ping()),
    stateOf(database.read((db) => findAccount(db, ROOT_ID))),
  ]);
  return { sessions, database: accounts };
}
