import type { User } from '../policy/identity.js';
import { doneBy, type Principal } from '../policy/principal.js';
import { writeAs } from '../policy/write-as.js';
import type { Services } from '../services.js';
import { markRevoked } from '../sessions/revoked-table.js';
import { toUser } from './account.js';
import { removeAccount } from './account-table.js';
import { managedAccount, refuseRoot } from './managed-account.js';
import { requireRevision, type Precondition } from './revision.js';

type Dependencies = Pick<Services, 'roles' | 'clock' | 'database' | 'events' | 'store'>;

/** Gives the user as they were. */
export async function deleteUser(
  services: Dependencies,
  requester: Principal,
  id: string,
  precondition: Precondition = {},
): Promise<User> {
  const sessions = await services.store.list(id);
  const account = await writeAs(services, requester, async (tx, actor) => {
    const target = await managedAccount(services, tx, actor, id);
    refuseRoot(target);
    requireRevision(toUser(target, services.roles), precondition);
    await removeAccount(tx, id);
    // An import may bring the id back, and must not bring these with it.
    if (sessions.length > 0) await markRevoked(tx, sessions);
    await services.events.emit(tx, { type: 'user_deleted', ...doneBy(actor), target });
    return target;
  });
  return toUser(account, services.roles);
}
