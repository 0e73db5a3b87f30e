import { toUser } from '../accounts/account.js';
import { removeAccount } from '../accounts/account-table.js';
import type { User } from '../policy/identity.js';
import { markRevoked } from '../sessions/revoked-table.js';
import { doneBy, type Actor } from './actor.js';
import type { Core } from './core.js';
import { announceEndedSessions } from './ended-sessions.js';
import { managedAccount, refuseRoot } from './managed-account.js';

/** Gives the user as they were. */
export async function deleteUser(core: Core, actor: Actor, id: string): Promise<User> {
  const sessions = await core.store.list(id);
  const account = await core.database.write(async (tx) => {
    const target = await managedAccount(core, tx, actor, id);
    refuseRoot(target);
    await removeAccount(tx, id);
    // An import may bring the id back, and must not bring these with it.
    if (sessions.length > 0) await markRevoked(tx, sessions);
    await core.audit.record(tx, { type: 'user_deleted', ...doneBy(actor), target });
    return target;
  });
  await announceEndedSessions(core, id);
  return toUser(account, core.roles);
}
