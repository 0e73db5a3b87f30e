import { MINUTE } from '../../base/clock.js';
import { GatewayError } from '../../base/errors.js';
import type { Db } from '../../storage/sql/tables.js';
import type { Services } from '../services.js';
import { factorsOf } from '../sign-in/second-factors.js';
import { requireSession, type UserPrincipal } from './principal.js';

const RECENT = 10 * MINUTE;

/**
 * For changes to how a user signs in, which would let a stolen session outlast its own end. Call it inside
 * `writeAs`, so that none slips in behind a new second factor.
 */
export async function requireRecentSignIn(
  services: Pick<Services, 'clock' | 'secondFactorTypes'>,
  db: Db,
  principal: UserPrincipal,
): Promise<void> {
  const session = requireSession(principal);
  // A session from before the first factor was added must not be able to remove it.
  const weakerThanAccount =
    !session.secondFactor && (await factorsOf(services, db, session.userId)).length > 0;
  if (weakerThanAccount || services.clock.now() - session.createdAt > RECENT)
    throw new GatewayError('RECENT_SIGN_IN_REQUIRED');
}
