import { GatewayError } from '../../base/errors.js';
import type { Services } from '../../core/services.js';
import { deadChallenge, type AuthAttempt } from '../../core/sign-in/attempt.js';
import { SECOND_FACTOR, type Proof } from '../../core/sign-in/types.js';
import type { Account } from '../../core/users/account.js';
import { findAccount } from '../../core/users/account-table.js';
import type { Db } from '../../storage/sql/tables.js';
import { spendRecoveryCode } from './recovery-codes.js';
import { totpSecrets } from './secrets.js';

type Dependencies = Pick<Services, 'clock' | 'database' | 'keyring' | 'challenges'>;

/** A code from an authenticator app or a recovery code, for the sign-in that answered with the challenge. */
export async function secondFactorCodeProof(
  services: Dependencies,
  sealed: string,
  code: string,
): Promise<Proof> {
  const challenge = await services.challenges.open(SECOND_FACTOR, sealed);
  const account = challenge && (await services.database.read((db) => findAccount(db, challenge.data.userId)));
  if (!account || account.tokenVersion !== challenge.data.tokenVersion) return deadChallenge('totp');
  return codeClaim(services, account, code, async (tx) => {
    // Throwing undoes the transaction, so the code is not lost.
    if (!(await services.challenges.spend(tx, challenge))) throw new GatewayError('INVALID_CHALLENGE');
    return { account, earlier: challenge.data, passes: ['second-factor'] };
  });
}

/** `then` runs in the transaction that uses the code up. */
export function codeClaim<Result>(
  services: Dependencies,
  account: Account,
  code: string,
  then: (tx: Db) => Promise<Result>,
): AuthAttempt<Result> {
  const isTotp = code.length <= 6;
  return {
    kind: 'second-factor',
    method: isTotp ? 'totp' : 'recovery_code',
    account,
    error: new GatewayError('INVALID_CODE'),
    verify: () =>
      services.database.write(async (tx) => {
        const right = await (isTotp
          ? totpSecrets(services).accept(tx, account.id, code)
          : spendRecoveryCode(tx, account.id, code));
        return right ? then(tx) : undefined;
      }),
  };
}
