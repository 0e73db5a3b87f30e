// A session that was opened without a second factor passes one, for a route that asks for it.
import { Refusal } from '../base/errors.js';
import type { Credential, RelyingParty } from '../credentials/webauthn.js';
import { doneBy, sessionOf, type Caller } from './actor.js';
import { attempt, type Claim } from './attempt.js';
import type { Core } from './core.js';
import { accountNamed } from './find-account.js';
import { ask, passkeyProof, STEP_UP } from './proofs/passkey.js';
import { codeClaim } from './proofs/second-factor-code.js';

export async function stepUpWithCode(core: Core, caller: Caller, code: string): Promise<void> {
  const account = await accountNamed(core, sessionOf(caller).userId);
  await stepUp(
    core,
    caller,
    codeClaim(core, account, code, () => Promise.resolve(true)),
  );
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
  const { userId } = sessionOf(caller);
  const proof = await passkeyProof(core, challenge, credential, STEP_UP);
  if (proof.account && proof.account.id !== userId) throw new Refusal('INVALID_CHALLENGE');
  await stepUp(core, caller, proof);
}

async function stepUp(core: Core, caller: Caller, claim: Claim<unknown>): Promise<void> {
  const session = sessionOf(caller);
  await attempt(core, claim, caller.client);
  const details = { factor: claim.method, session: session.id };
  await core.database.write((tx) =>
    core.audit.record(tx, { type: 'second_factor_proven', ...doneBy(caller), target: caller.user, details }),
  );
  await core.sessions.markSecondFactor(session);
}
