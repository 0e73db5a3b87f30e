// A session that was opened without a second factor passes one, for a route that asks for it.
import { GatewayError } from '../../base/errors.js';
import { optionalStep } from '../../base/optional-step.js';
import type { WebAuthnCredential, RelyingParty } from '../../features/passkeys/webauthn.js';
import type { Db } from '../../storage/sql/tables.js';
import type { SessionRef } from '../sessions/record.js';
import { doneBy, requireSession, type UserPrincipal } from '../policy/principal.js';
import { attempt, type AuthAttempt } from './attempt.js';
import type { Services } from '../services.js';
import { accountNamed } from '../users/find-account.js';
import { ask, passkeyProof, STEP_UP } from '../../features/passkeys/proof.js';
import { codeClaim } from '../../features/totp/proof.js';
import { currentPrincipal } from '../policy/write-as.js';

export async function stepUpWithCode(
  services: Services,
  principal: UserPrincipal,
  code: string,
): Promise<void> {
  const session = requireSession(principal);
  const account = await accountNamed(services, session.userId);
  const claim: AuthAttempt<unknown> = codeClaim(services, account, code, (tx) =>
    recordStepUp(services, tx, principal, claim.method),
  );
  await attempt(services, claim, principal.client);
  await services.sessions.markSecondFactor(session);
}

export function askForOwnPasskey(services: Services, principal: UserPrincipal, party: RelyingParty) {
  return ask(services, STEP_UP, { party, userId: requireSession(principal).userId });
}

export async function stepUpWithPasskey(
  services: Services,
  principal: UserPrincipal,
  challenge: string,
  credential: WebAuthnCredential,
): Promise<void> {
  const session = requireSession(principal);
  const proof = await passkeyProof(services, challenge, credential, STEP_UP, (tx) =>
    recordStepUp(services, tx, principal, 'passkey'),
  );
  if (proof.account && proof.account.id !== session.userId) throw new GatewayError('INVALID_CHALLENGE');
  await attempt(services, proof, principal.client);
  await services.sessions.markSecondFactor(session);
}

/** Runs in the transaction that uses the code or the challenge up. */
async function recordStepUp(
  services: Services,
  tx: Db,
  requester: UserPrincipal,
  factor: string,
): Promise<true> {
  const principal = await currentPrincipal(services, tx, requester);
  const details = { factor, session: requireSession(principal).id };
  await services.audit.record(tx, {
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
export async function countAsSecondFactor(services: Services, session: SessionRef): Promise<void> {
  await optionalStep(
    services.log,
    'note that a session has passed a second factor',
    services.sessions.markSecondFactor(session),
  );
}
