// A request is authenticated before its transaction begins, and the caller's rights can change in between.
import { honours, toUser } from '../users/account.js';
import { findAccount } from '../users/account-table.js';
import { Refusal } from '../../base/errors.js';
import { findApiKeys } from '../../features/api-keys/table.js';
import type { Db } from '../../storage/sql/tables.js';
import { limitedTo } from './access.js';
import { findRevoked } from '../sessions/revoked-table.js';
import type { Actor, Caller } from './principal.js';
import type { Core } from '../services.js';

/**
 * The transaction of every change that an actor makes. `work` gets the actor as they are inside it, and must decide
 * by that alone. It is not run for a caller whose account, session or API key has ended.
 */
export function writeAs<Who extends Actor, Result>(
  core: Core,
  actor: Who,
  work: (tx: Db, current: Who) => Promise<Result>,
): Promise<Result> {
  return core.database.write(async (tx) => work(tx, await currentActor(core, tx, actor)));
}

export async function currentActor<Who extends Actor>(core: Core, tx: Db, actor: Who): Promise<Who> {
  if (actor === 'command-line') return actor;
  return Object.assign({}, actor, { user: await currentUser(core, tx, actor) });
}

async function currentUser(
  { roles, clock }: Core,
  tx: Db,
  { user, sessionRecord: session, apiKeyId }: Caller,
) {
  const found = await findAccount(tx, user.id);
  const account = found?.disabled ? undefined : found;
  if (session) {
    const isLive = account && honours(account, session) && (await findRevoked(tx, [session.id])).size === 0;
    if (!isLive) throw new Refusal('SESSION_ENDED');
    return toUser(account, roles);
  }
  const [key] = await findApiKeys(tx, [apiKeyId ?? '']);
  if (!account || !key || clock.now() >= (key.expiresAt ?? Infinity)) {
    throw new Refusal('UNAUTHENTICATED', { message: 'The API key has expired or has been revoked.' });
  }
  const owner = toUser(account, roles);
  return key.permissions ? limitedTo(owner, key.permissions, roles) : owner;
}
