import type { Account } from '../../core/users/account.js';
import { findAccount } from '../../core/users/account-table.js';
import { Refusal } from '../../base/errors.js';
import { spendRecoveryCode } from './recovery-codes.js';
import type { Db } from '../../storage/sql/tables.js';
import { deadChallenge, type Claim } from '../../core/sign-in/attempt.js';
import type { Core } from '../../core/services.js';
import { SECOND_FACTOR, type Proof } from '../../core/sign-in/types.js';

/** A code from an authenticator app or a recovery code, for the sign-in that answered with the challenge. */
export async function secondFactorCodeProof(core: Core, sealed: string, code: string): Promise<Proof> {
  const challenge = await core.challenges.open(SECOND_FACTOR, sealed);
  const account = challenge && (await core.database.read((db) => findAccount(db, challenge.data.userId)));
  if (!account || account.tokenVersion !== challenge.data.tokenVersion) return deadChallenge('totp');
  return codeClaim(core, account, code, async (tx) => {
    // Throwing undoes the transaction, so the code is not lost.
    if (!(await core.challenges.spend(tx, challenge))) throw new Refusal('INVALID_CHALLENGE');
    return { account, earlier: challenge.data, passes: ['second-factor'] };
  });
}

/** `then` runs in the transaction that uses the code up. */
export function codeClaim<Result>(
  core: Core,
  account: Account,
  code: string,
  then: (tx: Db) => Promise<Result>,
): Claim<Result> {
  const isTotp = code.length <= 6;
  return {
    kind: 'second-factor',
    method: isTotp ? 'totp' : 'recovery_code',
    account,
    refusal: new Refusal('INVALID_CODE'),
    verify: () =>
      core.database.write(async (tx) => {
        const right = await (isTotp
          ? core.totp.accept(tx, account.id, code)
          : spendRecoveryCode(tx, account.id, code));
        return right ? then(tx) : undefined;
      }),
  };
}
