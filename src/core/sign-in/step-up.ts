// Step-up authentication: a session that was opened without a second factor passes one, for a route that requires
// it.
import { optionalStep } from '../../base/optional-step.js';
import type { Db } from '../../storage/sql/tables.js';
import { actorAndClient, requireSession, type UserPrincipal } from '../policy/principal.js';
import { currentPrincipal } from '../policy/write-as.js';
import type { Services } from '../services.js';
import type { SessionRef } from '../sessions/record.js';

type Dependencies = Pick<Services, 'roles' | 'clock' | 'log' | 'database' | 'events' | 'sessions'>;

/** Call this in the transaction that marks the code or the challenge as used. */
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
    ...actorAndClient(principal),
    target: principal.user,
    details,
  });
  return true;
}

/**
 * Marks the session that has just enrolled a factor as having passed it. The factor is already stored, so a failure
 * here must not fail the response, which may carry the recovery codes. The user can pass the factor again later.
 */
export async function markSessionAfterEnrolment(services: Dependencies, session: SessionRef): Promise<void> {
  await optionalStep(
    services.log,
    'note that a session has passed a second factor',
    services.sessions.markSecondFactor(session),
  );
}
