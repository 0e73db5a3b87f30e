// How an account came by its e-mail address, and so how far the address can be trusted.
import type { Db } from '../../storage/sql/tables.js';
import { asSelf, type Principal } from '../policy/principal.js';
import type { Account } from './account.js';
import { updateAccount } from './account-table.js';
import { hasProviderLink } from './provider-links.js';

/** For a code that was mailed to `account.email` and has come back. `account` must have been read in `tx`. */
export async function recordMailProof(tx: Db, account: Account): Promise<Account> {
  return account.emailProvenance === 'mail'
    ? account
    : updateAccount(tx, account, { emailProvenance: 'mail' });
}

/**
 * Whether the address is only the word of whoever made the account, who may not be its owner. Where no provenance
 * is stored, a provider link or the audit log says how the account was made; failing that, the answer is `ifUnknown`.
 */
export async function isSelfAsserted(db: Db, account: Account, ifUnknown: boolean): Promise<boolean> {
  if (account.emailProvenance !== null) return account.emailProvenance === 'self';
  if (await hasProviderLink(db, account.id)) return false;
  const creation = await db
    .selectFrom('audit_events')
    .select('details')
    .where('target_id', '=', account.id)
    .where('target_number', '=', account.number)
    .where('type', '=', 'user_created')
    .executeTakeFirst();
  return creation
    ? (JSON.parse(creation.details) as { method?: string }).method === 'registration'
    : ifUnknown;
}

/** What to record when the actor gives a user an address or credentials. `userId` is left out for a new user. */
export function provenanceOfChange(
  actor: Principal,
  changes: { email: boolean; credentials: boolean },
  userId = '',
): Partial<Pick<Account, 'emailProvenance' | 'credentialsSetByTenant'>> {
  const { reach } = actor;
  if (reach.allTenants) return changes.email ? { emailProvenance: 'administrator' } : {};
  const isOwn = asSelf(actor, userId) !== undefined;
  return {
    ...(changes.email && { emailProvenance: isOwn ? 'self' : 'tenant' }),
    ...(changes.credentials && !isOwn && { credentialsSetByTenant: reach.tenant }),
  };
}
