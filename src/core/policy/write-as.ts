// A request is authenticated before its transaction begins, and the caller's rights can change in between.
import { isSessionCurrent, toUser } from '../users/account.js';
import { findAccount } from '../users/account-table.js';
import { GatewayError } from '../../base/errors.js';
import { findApiKeys } from '../../features/api-keys/table.js';
import type { Db } from '../../storage/sql/tables.js';
import { limitedTo } from './access.js';
import { findRevoked } from '../sessions/revoked-table.js';
import type { Principal, UserPrincipal } from './principal.js';
import type { Services } from '../services.js';

/**
 * The transaction of every change that an actor makes. `work` gets the actor as they are inside it, and must decide
 * by that alone. It is not run for a caller whose account, session or API key has ended.
 */
export function writeAs<Who extends Principal, Result>(
  services: Services,
  actor: Who,
  work: (tx: Db, current: Who) => Promise<Result>,
): Promise<Result> {
  return services.database.write(async (tx) => work(tx, await currentPrincipal(services, tx, actor)));
}

export async function currentPrincipal<Who extends Principal>(
  services: Services,
  tx: Db,
  actor: Who,
): Promise<Who> {
  if (actor === 'command-line') return actor;
  return Object.assign({}, actor, { user: await currentUser(services, tx, actor) });
}

async function currentUser(
  { roles, clock }: Services,
  tx: Db,
  { user, sessionRecord: session, apiKeyId }: UserPrincipal,
) {
  const found = await findAccount(tx, user.id);
  const account = found?.disabled ? undefined : found;
  if (session) {
    const isLive =
      account && isSessionCurrent(account, session) && (await findRevoked(tx, [session.id])).size === 0;
    if (!isLive) throw new GatewayError('SESSION_ENDED');
    return toUser(account, roles);
  }
  const [key] = await findApiKeys(tx, [apiKeyId ?? '']);
  if (!account || !key || clock.now() >= (key.expiresAt ?? Infinity)) {
    throw new GatewayError('UNAUTHENTICATED', { message: 'The API key has expired or has been revoked.' });
  }
  const owner = toUser(account, roles);
  return key.permissions ? limitedTo(owner, key.permissions, roles) : owner;
}
