import { z } from 'zod';
import { labelOf } from '../../core/users/account.js';
import { line } from '../../core/users/fields.js';
import { MINUTE, toIsoDate } from '../../base/clock.js';
import { invalidField, Refusal } from '../../base/errors.js';
import type { ChallengeKind } from '../../core/sign-in/challenges.js';
import {
  findPasskey,
  insertPasskey,
  passkeysOf,
  removePasskeys,
  updatePasskey,
  type Passkey,
} from './table.js';
import {
  creationOptions,
  credentialInput,
  verifyCreation,
  type Expectation,
  type RelyingParty,
} from './webauthn.js';
import type { Db } from '../../storage/sql/tables.js';
import { doneBy, sessionOf, type Caller } from '../../core/policy/principal.js';
import type { Core } from '../../core/services.js';
import { requireRecentSignIn } from '../../core/policy/recent-sign-in.js';
import { challengeInput } from '../../core/sign-in/types.js';
import { writeAs } from '../../core/policy/write-as.js';
import { countAsSecondFactor } from '../../core/sign-in/step-up.js';

const MOST_PASSKEYS = 20;
const ENROLMENT: ChallengeKind<Expectation & { sessionId: string }> = {
  name: 'passkey-enrolment/1',
  lifetime: 5 * MINUTE,
};

export const passkeyName = line(100).min(1);
export const newPasskeyInput = z.object({
  challenge: challengeInput,
  credential: credentialInput,
  name: passkeyName.default('Passkey'),
});

export type PasskeyView = ReturnType<typeof toView>;

function toView({ id, name, created_at, last_used_at }: Passkey) {
  return {
    id,
    name,
    createdAt: toIsoDate(created_at),
    lastUsedAt: last_used_at === null ? null : toIsoDate(last_used_at),
  };
}

export async function listPasskeys(core: Core, caller: Caller): Promise<PasskeyView[]> {
  const { userId } = sessionOf(caller);
  return (await core.database.read((db) => passkeysOf(db, userId))).map(toView);
}

/** What the browser needs to make a passkey. */
export async function beginPasskey(core: Core, caller: Caller, party: RelyingParty) {
  const { user } = caller;
  const existing = await core.database.read((db) => roomForPasskey(core, db, caller));
  const options = await creationOptions(
    { ...party, name: core.config.branding.name },
    { ...user, label: labelOf(user) },
    existing,
  );
  const asked = { challenge: options.challenge, party, sessionId: sessionOf(caller).id };
  return { options, challenge: await core.challenges.issue(ENROLMENT, asked) };
}

/** The session then counts as having passed a second factor. */
export async function addPasskey(
  core: Core,
  caller: Caller,
  input: z.output<typeof newPasskeyInput>,
): Promise<PasskeyView> {
  const session = sessionOf(caller);
  const asked = await core.challenges.open(ENROLMENT, input.challenge);
  const made = asked?.data.sessionId === session.id && (await verifyCreation(input.credential, asked.data));
  if (!made) {
    await core.throttle.count({ kind: 'token', address: caller.client.address });
    throw made === false
      ? new Refusal('INVALID_CHALLENGE')
      : invalidField('credential', 'Is not a passkey made for this request.');
  }
  const passkey = {
    ...made,
    user_id: session.userId,
    name: input.name,
    created_at: core.clock.now(),
    last_used_at: null,
  };
  await writeAs(core, caller, async (tx) => {
    await roomForPasskey(core, tx, caller);
    if (!(await core.challenges.spend(tx, asked))) throw new Refusal('INVALID_CHALLENGE');
    if (await findPasskey(tx, passkey.id))
      throw new Refusal('CONFLICT', { message: 'That passkey is enrolled already.' });
    await insertPasskey(tx, passkey);
    const details = { factor: 'passkey', name: passkey.name };
    await core.audit.record(tx, {
      type: 'second_factor_added',
      ...doneBy(caller),
      target: caller.user,
      details,
    });
  });
  await countAsSecondFactor(core, session);
  return toView(passkey);
}

export function renamePasskey(core: Core, caller: Caller, id: string, name: string): Promise<PasskeyView> {
  return writeAs(core, caller, async (tx) => {
    const passkey = await ownPasskey(tx, caller, id);
    await updatePasskey(tx, id, { name });
    return toView({ ...passkey, name });
  });
}

export function removePasskey(core: Core, caller: Caller, id: string): Promise<void> {
  return writeAs(core, caller, async (tx) => {
    await requireRecentSignIn(core, tx, caller);
    const { name } = await ownPasskey(tx, caller, id);
    await removePasskeys(tx, caller.user.id, id);
    const details = { factor: 'passkey', name };
    await core.audit.record(tx, {
      type: 'second_factor_removed',
      ...doneBy(caller),
      target: caller.user,
      details,
    });
  });
}

async function ownPasskey(db: Db, caller: Caller, id: string): Promise<Passkey> {
  const passkey = await findPasskey(db, id);
  if (passkey?.user_id !== sessionOf(caller).userId)
    throw new Refusal('NOT_FOUND', { message: 'You have no such passkey.' });
  return passkey;
}

async function roomForPasskey(core: Core, db: Db, caller: Caller): Promise<Passkey[]> {
  await requireRecentSignIn(core, db, caller);
  const existing = await passkeysOf(db, caller.user.id);
  if (existing.length < MOST_PASSKEYS) return existing;
  throw new Refusal('CONFLICT', { message: `You have ${MOST_PASSKEYS} passkeys. Remove one first.` });
}
