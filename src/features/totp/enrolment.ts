import { labelOf } from '../../core/users/account.js';
import { distrustOtherAddresses } from '../../core/sign-in/known-places.js';
import { Refusal } from '../../base/errors.js';
import { countRecoveryCodes, removeRecoveryCodes, replaceRecoveryCodes } from './recovery-codes.js';
import { hasTotp, removeTotp, totpUri } from './secrets.js';
import type { Db } from '../../storage/sql/tables.js';
import { doneBy, sessionOf, type Caller } from '../../core/policy/principal.js';
import { attempt } from '../../core/sign-in/attempt.js';
import type { Core } from '../../core/services.js';
import { accountNamed } from '../../core/users/find-account.js';
import { requireRecentSignIn } from '../../core/policy/recent-sign-in.js';
import { writeAs } from '../../core/policy/write-as.js';
import { countAsSecondFactor } from '../../core/sign-in/step-up.js';

export interface TotpEnrolment {
  secret: string;
  uri: string;
}

export function totpStatus(
  core: Core,
  caller: Caller,
): Promise<{ enabled: boolean; recoveryCodesLeft: number }> {
  const { userId } = sessionOf(caller);
  return core.database.read(async (db) => ({
    enabled: await hasTotp(db, userId),
    recoveryCodesLeft: await countRecoveryCodes(db, userId),
  }));
}

/** With `resume`, a secret that is waiting for its first code is shown again, as after a mistyped one. */
export async function beginTotp(core: Core, caller: Caller, { resume = false } = {}): Promise<TotpEnrolment> {
  const { user } = caller;
  const secret = await writeAs(core, caller, async (tx) => {
    await requireRecentSignIn(core, tx, caller);
    if (await hasTotp(tx, user.id)) {
      throw new Refusal('CONFLICT', { message: 'An authenticator app is set up already. Remove it first.' });
    }
    // An older one may have been left by someone who had the password then.
    const waiting = resume
      ? await core.totp.unconfirmed(tx, user.id, sessionOf(caller).createdAt)
      : undefined;
    // Or it is the user's own, scanned before they had to sign in again. So it is not shown, but still accepted.
    return waiting ?? core.totp.begin(tx, user.id, { keepWaiting: resume });
  });
  return { secret, uri: await totpUri(secret, core.config.branding.name, labelOf(user)) };
}

/** Gives the recovery codes, which are never shown again. The session then counts as having passed a second factor. */
export async function confirmTotp(core: Core, caller: Caller, code: string): Promise<string[]> {
  const session = sessionOf(caller);
  const verify = () =>
    writeAs(core, caller, async (tx) => {
      await requireRecentSignIn(core, tx, caller);
      if (!(await core.totp.accept(tx, session.userId, code, { first: true }))) return undefined;
      await record(core, tx, caller, 'second_factor_added', 'totp');
      await distrustOtherAddresses(tx, session.userId, caller.client.address);
      return replaceRecoveryCodes(tx, session.userId);
    });
  const account = await accountNamed(core, session.userId);
  const refusal = new Refusal('INVALID_CODE');
  const codes = await attempt(
    core,
    { kind: 'second-factor', method: 'totp', account, refusal, verify },
    caller.client,
  );
  await countAsSecondFactor(core, session);
  return codes;
}

export function renewRecoveryCodes(core: Core, caller: Caller): Promise<string[]> {
  return writeAs(core, caller, async (tx) => {
    await requireTotp(core, tx, caller);
    await record(core, tx, caller, 'second_factor_added', 'recovery_codes');
    return replaceRecoveryCodes(tx, caller.user.id);
  });
}

export function removeOwnTotp(core: Core, caller: Caller): Promise<void> {
  return writeAs(core, caller, async (tx) => {
    await requireTotp(core, tx, caller);
    await removeTotp(tx, caller.user.id);
    await removeRecoveryCodes(tx, caller.user.id);
    await record(core, tx, caller, 'second_factor_removed', 'totp');
  });
}

async function requireTotp(core: Core, tx: Db, caller: Caller): Promise<void> {
  await requireRecentSignIn(core, tx, caller);
  if (!(await hasTotp(tx, caller.user.id)))
    throw new Refusal('NOT_FOUND', { message: 'No authenticator app is set up.' });
}

function record(
  core: Core,
  tx: Db,
  caller: Caller,
  type: 'second_factor_added' | 'second_factor_removed',
  factor: string,
) {
  return core.audit.record(tx, { type, ...doneBy(caller), target: caller.user, details: { factor } });
}
