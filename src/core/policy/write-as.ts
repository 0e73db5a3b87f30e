// A request is authenticated before its transaction begins, and the caller's rights can change in between.
import { GatewayError } from '../../base/errors.js';
import type { Db } from '../../storage/sql/tables.js';
import type { Services } from '../services.js';
import { hasExpired, isSession, userThrough, type Credential } from '../sessions/bearer-credential.js';
import { findRevoked } from '../sessions/revoked-table.js';
import { isSessionCurrent, type Account } from '../users/account.js';
import { findAccount } from '../users/account-table.js';
import { isUser, userPrincipal, type Principal } from './principal.js';

type Dependencies = Pick<Services, 'roles' | 'clock' | 'database'>;

/**
 * Runs the transaction of a change that a principal makes. `work` gets the principal as they are inside the
 * transaction, and must decide by that alone. It is not run if their account or credential is no longer valid.
 */
export function writeAs<Who extends Principal, Result>(
  services: Dependencies,
  requester: Who,
  work: (tx: Db, principal: Who) => Promise<Result>,
): Promise<Result> {
  return services.database.write(async (tx) => work(tx, await currentPrincipal(services, tx, requester)));
}

/** Reads the principal again, for a transaction that `writeAs` did not open. */
export async function currentPrincipal<Who extends Principal>(
  services: Dependencies,
  tx: Db,
  requester: Who,
): Promise<Who> {
  if (!isUser(requester)) return requester;
  const { credential, client } = requester;
  const account = await findAccount(tx, credential.userId);
  if (!account || account.disabled || !(await isStillValid(services, tx, credential, account))) {
    if (isSession(credential)) throw new GatewayError('SESSION_ENDED');
    const message = `The ${credential.type.singular} has expired or has been revoked.`;
    throw new GatewayError('UNAUTHENTICATED', { message });
  }
  return {
    ...requester,
    ...userPrincipal(userThrough(credential, account, services.roles), credential, client),
  };
}

async function isStillValid(
  { clock }: Dependencies,
  tx: Db,
  credential: Credential,
  account: Account,
): Promise<boolean> {
  if (isSession(credential)) {
    return isSessionCurrent(account, credential) && (await findRevoked(tx, [credential.id])).size === 0;
  }
  const [stored] = await credential.type.findByIds(tx, [credential.id]);
  return stored !== undefined && !hasExpired(stored, clock.now());
}
