// A session that was opened without a second factor passes one, for a route that asks for it.
import { optionalStep } from '../../base/optional-step.js';
import type { Db } from '../../storage/sql/tables.js';
import { doneBy, requireSession, type UserPrincipal } from '../policy/principal.js';
import { currentPrincipal } from '../policy/write-as.js';
import type { Services } from '../services.js';
import type { SessionRef } from '../sessions/record.js';

type Dependencies = Pick<Services, 'roles' | 'clock' | 'log' | 'database' | 'events' | 'sessions'>;

/** Runs in the transaction that uses the code or the challenge up. */
export async function recordStepUp(
  services: Dependencies,
  tx: Db,
  requester: UserPrincipal,
  factor: string,
): Promise<true> {
  const principal = await currentPrincipal(services, tx, requester);
  const details = { factor, session: requireSession(principal).id };
  await services.events.emit(tx, {
    type: 'second_factor_proven',
    ...doneBy(principal),
    target: principal.user,
    details,
  });
  return true;
}

/**
 * For the session that has just added a factor. The factor is stored by then, so a failure here must not hide that,
 * or the recovery codes with it. The user can pass the factor again later.
 */
export async function countAsSecondFactor(services: Dependencies, session: SessionRef): Promise<void> {
  await optionalStep(
    services.log,
    'note that a session has passed a second factor',
    services.sessions.markSecondFactor(session),
  );
}
