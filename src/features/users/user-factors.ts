// An administrator's view of someone's second factors.
import { asSelf, doneBy, type Principal } from '../../core/policy/principal.js';
import { requireRecentSignIn } from '../../core/policy/recent-sign-in.js';
import { writeAs } from '../../core/policy/write-as.js';
import type { Services } from '../../core/services.js';
import { factorsOf, removeFactors, type FactorKind } from '../../core/sign-in/second-factors.js';
import { endingSessions } from '../../core/users/account.js';
import { updateAccount } from '../../core/users/account-table.js';
import { managedAccount, visibleAccount } from '../../core/users/managed-account.js';

type Dependencies = Pick<Services, 'roles' | 'clock' | 'database' | 'events' | 'secondFactorTypes'>;

export function listUserFactors(services: Dependencies, actor: Principal, id: string): Promise<FactorKind[]> {
  return services.database.read(async (db) =>
    factorsOf(services, db, (await visibleAccount(db, actor, id)).id),
  );
}

/** For a lost phone or key. It ends the user's sessions too, since one of them may be on that phone. */
export async function resetUserFactors(
  services: Dependencies,
  requester: Principal,
  id: string,
): Promise<void> {
  await writeAs(services, requester, async (tx, actor) => {
    const target = await managedAccount(services, tx, actor, id);
    const self = asSelf(actor, id);
    if (self) await requireRecentSignIn(services, tx, self);
    await removeFactors(services, tx, id);
    await updateAccount(tx, target, endingSessions(target));
    await services.events.emit(tx, { type: 'second_factors_reset', ...doneBy(actor), target });
  });
}
