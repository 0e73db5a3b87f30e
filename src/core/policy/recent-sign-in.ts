import { MINUTE } from '../../base/clock.js';
import { Refusal } from '../../base/errors.js';
import { factorsOf } from '../sign-in/second-factors.js';
import type { Db } from '../../storage/sql/tables.js';
import { sessionOf, type Caller } from './principal.js';
import type { Core } from '../services.js';

const RECENT = 10 * MINUTE;

/**
 * For changes to how a user signs in, which would let a stolen session outlast its own end. Call it inside
 * `writeAs`, so that none slips in behind a new second factor.
 */
export async function requireRecentSignIn(core: Core, db: Db, caller: Caller): Promise<void> {
  const session = sessionOf(caller);
  // A session from before the first factor was added must not be able to remove it.
  const weakerThanAccount = !session.secondFactor && (await factorsOf(db, session.userId)).length > 0;
  if (weakerThanAccount || core.clock.now() - session.createdAt > RECENT)
    throw new Refusal('RECENT_SIGN_IN_REQUIRED');
}
