// An administrator's view of someone's second factors.
import { endingSessions } from '../accounts/account.js';
import { updateAccount } from '../accounts/account-table.js';
import { factorsOf, removeFactors, type FactorKind } from '../credentials/second-factors.js';
import { doneBy, type Actor } from './actor.js';
import type { Core } from './core.js';
import { announceEndedSessions } from './ended-sessions.js';
import { managedAccount, visibleAccount } from './managed-account.js';
import { requireRecentSignIn } from './recent-sign-in.js';

export function listUserFactors(core: Core, actor: Actor, id: string): Promise<FactorKind[]> {
  return core.database.read(async (db) => factorsOf(db, (await visibleAccount(db, actor, id)).id));
}

/** For a lost phone or key. It ends the user's sessions too, since one of them may be on that phone. */
export async function resetUserFactors(core: Core, actor: Actor, id: string): Promise<void> {
  await core.database.write(async (tx) => {
    const target = await managedAccount(core, tx, actor, id);
    if (actor !== 'command-line' && actor.user.id === id) await requireRecentSignIn(core, tx, actor);
    await removeFactors(tx, id);
    await updateAccount(tx, target, endingSessions(target));
    await core.audit.record(tx, { type: 'second_factors_reset', ...doneBy(actor), target });
  });
  await announceEndedSessions(core, id);
}
