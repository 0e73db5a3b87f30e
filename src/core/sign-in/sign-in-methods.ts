// What a user can be offered, asked before they fill in a form that would only be refused.
import { ROOT_ID } from '../users/account.js';
import { findAccount } from '../users/account-table.js';
import { factorsOf, type FactorKind } from './second-factors.js';
import { sessionOf, type Caller } from '../policy/principal.js';
import type { Core } from '../services.js';
import { requireRecentSignIn } from '../policy/recent-sign-in.js';

export interface SignInMethods {
  /** Whether there is a password that its owner can change. */
  password: boolean;
  factors: FactorKind[];
}

export function ownSignInMethods(core: Core, caller: Caller): Promise<SignInMethods> {
  const { userId } = sessionOf(caller);
  return core.database.read(async (db) => ({
    password: userId !== ROOT_ID && Boolean((await findAccount(db, userId))?.passwordHash),
    factors: await factorsOf(db, userId),
  }));
}

export function checkRecentSignIn(core: Core, caller: Caller): Promise<void> {
  return core.database.read((db) => requireRecentSignIn(core, db, caller));
}
