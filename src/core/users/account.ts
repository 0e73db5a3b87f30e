import type { User } from '../policy/identity.js';
import type { RoleCatalogue } from '../policy/roles.js';

/**
 * Who says that an e-mail address is the user's.
 * - `mail`: the user has entered a code that was sent there.
 * - `provider`, `administrator`: a single sign-on provider, or an administrator with no tenant, vouches for it.
 * - `tenant`, `self`: a tenant's administrator, or the user, typed it in. That proves nothing.
 */
export type EmailProvenance = 'mail' | 'provider' | 'administrator' | 'tenant' | 'self';

/** A user as stored. */
export interface Account extends Omit<User, 'permissions'> {
  passwordHash: string | null;
  pinHash: string | null;
  /** Raising it ends every session opened before. An import starts it at random. */
  tokenVersion: number;
  /** The one session that outlives the last raise: the one that changed the password. */
  sparedSession: string | null;
  /** Counts changes, so that caches can tell when to start again. */
  revision: number;
  createdAt: number;
  /** Null where it is not known: for an imported address, or one stored by a Gatehouse that kept no provenance. */
  emailProvenance: EmailProvenance | null;
  /** The tenant whose administrator has set a password, PIN or new address, and so could have signed in as the user. */
  credentialsSetByTenant: string | null;
}

/** What says who a user is and what they may do. */
export type Profile = Pick<
  Account,
  'username' | 'email' | 'phone' | 'name' | 'roles' | 'tenant' | 'scope' | 'attributes'
>;

export const ROOT_ID = 'root';

export function newAccount(
  given: Profile & Pick<Account, 'id' | 'number' | 'createdAt'> & Partial<Account>,
): Account {
  const fresh = { disabled: false, passwordHash: null, pinHash: null, sparedSession: null };
  const provenance = { emailProvenance: null, credentialsSetByTenant: null };
  return { ...fresh, ...provenance, tokenVersion: 1, revision: 1, ...given };
}

export function toUser(account: Account, catalogue: RoleCatalogue): User {
  const { id, number, username, email, phone, name, roles, tenant, attributes, disabled } = account;
  const defaultScope = catalogue.roles.get(roles[0] ?? '')?.defaultScope;
  const scope = account.scope ?? (defaultScope ? { type: defaultScope, id: null, label: null } : null);
  const permissions = catalogue.permissionsOf(roles);
  return {
    id,
    number,
    username,
    email,
    phone,
    name,
    roles,
    permissions,
    tenant,
    scope,
    attributes,
    disabled,
  };
}

/** The change that ends an account's sessions, all but `spared`. */
export function endingSessions(account: Account, spared: string | null = null): Partial<Account> {
  return { tokenVersion: account.tokenVersion + 1, sparedSession: spared };
}

/** Whether the session was opened since the account's sessions were last ended, or was spared then. */
export function isSessionCurrent(account: Account, session: { id: string; tokenVersion: number }): boolean {
  return session.tokenVersion === account.tokenVersion || session.id === account.sparedSession;
}

/** What to call a user where one word is needed. */
export const labelOf = (user: Pick<User, 'id' | 'username' | 'email' | 'phone'>): string =>
  user.username ?? user.email ?? user.phone ?? user.id;
