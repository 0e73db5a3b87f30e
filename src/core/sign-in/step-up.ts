// A session that was opened without a second factor passes one, for a route that asks for it.
import { Refusal } from '../../base/errors.js';
import { optionalStep } from '../../base/optional-step.js';
import type { Credential, RelyingParty } from '../../features/passkeys/webauthn.js';
import type { Db } from '../../storage/sql/tables.js';
import type { SessionRef } from '../sessions/record.js';
import { doneBy, sessionOf, type Caller } from '../policy/principal.js';
import { attempt, type Claim } from './attempt.js';
import type { Core } from '../services.js';
import { accountNamed } from '../users/find-account.js';
import { ask, passkeyProof, STEP_UP } from '../../features/passkeys/proof.js';
import { codeClaim } from '../../features/totp/proof.js';
import { currentActor } from '../policy/write-as.js';

export async function stepUpWithCode(core: Core, caller: Caller, code: string): Promise<void> {
  const session = sessionOf(caller);
  const account = await accountNamed(core, session.userId);
  const claim: Claim<unknown> = codeClaim(core, account, code, (tx) =>
    recordStepUp(core, tx, caller, claim.method),
  );
  await attempt(core, claim, caller.client);
  await core.sessions.markSecondFactor(session);
}

export function askForOwnPasskey(core: Core, caller: Caller, party: RelyingParty) {
  return ask(core, STEP_UP, { party, userId: sessionOf(caller).userId });
}

export async function stepUpWithPasskey(
  core: Core,
  caller: Caller,
  challenge: string,
  credential: Credential,
): Promise<void> {
  const session = sessionOf(caller);
  const proof = await passkeyProof(core, challenge, credential, STEP_UP, (tx) =>
    recordStepUp(core, tx, caller, 'passkey'),
  );
  if (proof.account && proof.account.id !== session.userId) throw new Refusal('INVALID_CHALLENGE');
  await attempt(core, proof, caller.client);
  await core.sessions.markSecondFactor(session);
}

/** Runs in the transaction that uses the code or the challenge up. */
async function recordStepUp(core: Core, tx: Db, requester: Caller, factor: string): Promise<true> {
  const caller = await currentActor(core, tx, requester);
  const details = { factor, session: sessionOf(caller).id };
  await core.audit.record(tx, {
    type: 'second_factor_proven',
    ...doneBy(caller),
    target: caller.user,
    details,
  });
  return true;
}

/**
 * For the session that has just added a factor. The factor is stored by then, so a failure here must not hide that,
 * or the recovery codes with it. The user can pass the factor again later.
 */
export async function countAsSecondFactor(core: Core, session: SessionRef): Promise<void> {
  await optionalStep(
    core.log,
    'note that a session has passed a second factor',
    core.sessions.markSecondFactor(session),
  );
}
