// An administrator's view of someone's second factors.
import { endingSessions } from '../../core/users/account.js';
import { updateAccount } from '../../core/users/account-table.js';
import { factorsOf, removeFactors, type FactorKind } from '../../core/sign-in/second-factors.js';
import { asSelf, doneBy, type Actor } from '../../core/policy/principal.js';
import type { Core } from '../../core/services.js';
import { announceEndedSessions } from '../../core/sessions/ended-sessions.js';
import { managedAccount, visibleAccount } from '../../core/users/managed-account.js';
import { requireRecentSignIn } from '../../core/policy/recent-sign-in.js';
import { writeAs } from '../../core/policy/write-as.js';

export function listUserFactors(core: Core, actor: Actor, id: string): Promise<FactorKind[]> {
  return core.database.read(async (db) => factorsOf(db, (await visibleAccount(db, actor, id)).id));
}

/** For a lost phone or key. It ends the user's sessions too, since one of them may be on that phone. */
export async function resetUserFactors(core: Core, requester: Actor, id: string): Promise<void> {
  await writeAs(core, requester, async (tx, actor) => {
    const target = await managedAccount(core, tx, actor, id);
    const self = asSelf(actor, id);
    if (self) await requireRecentSignIn(core, tx, self);
    await removeFactors(tx, id);
    await updateAccount(tx, target, endingSessions(target));
    await core.audit.record(tx, { type: 'second_factors_reset', ...doneBy(actor), target });
  });
  await announceEndedSessions(core, id);
}
