import { domainToASCII } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { sha256 } from '../../base/digest.js';
import { GatewayError, isGatewayError } from '../../base/errors.js';
import type { Client } from '../../core/events/audit-log.js';
import type { Services } from '../../core/services.js';
import { recordFailure } from '../../core/sign-in/attempt.js';
import type { Account } from '../../core/users/account.js';
import { findAccount, findAccountBy, updateAccount } from '../../core/users/account-table.js';
import { addAccount } from '../../core/users/create-user.js';
import { fields, validateProfile } from '../../core/users/fields.js';
import { usernameKey } from '../../core/users/identifiers.js';
import { findLinkedUserId, linkUser } from '../../core/users/provider-links.js';
import { toProfile } from '../../core/users/user-input.js';
import type { Db } from '../../storage/sql/tables.js';
import type { OidcClient, ProviderUser } from './oidc-client.js';
import type { ProviderConfig } from './settings.js';

type Dependencies = Pick<
  Services,
  'config' | 'roles' | 'clock' | 'metrics' | 'database' | 'events' | 'throttle' | 'hasher'
>;

/**
 * Returns the account of a user whom a provider has authenticated. It is created at the first sign-in, and mapped
 * roles are updated at each later one.
 */
export async function findOrCreateAccount(
  services: Dependencies,
  provider: OidcClient,
  user: ProviderUser,
  client: Client,
): Promise<Account> {
  const method = `oidc:${provider.name}`;
  const roles = mapRoles(provider.config, user);
  return services.database
    .write(async (tx) => {
      const linked = await findAccount(tx, (await findLinkedUserId(tx, user)) ?? '');
      if (!linked) return createAccount(services, tx, provider, user, client);
      // Without `roles.map`, roles are set only at the first sign-in, and administrators manage them afterwards.
      if (!provider.config.roles.map || isDeepStrictEqual(roles, linked.roles)) return linked;
      validateProfile({ ...linked, roles });
      const details = { fields: ['roles'], roles, method };
      await services.events.emit(tx, { type: 'user_updated', target: linked, client, details });
      return updateAccount(tx, linked, { roles });
    })
    .catch(async (error: unknown) => {
      if (isGatewayError(error) && error.status < 500)
        await recordFailure(services, { method }, client, 'no_account');
      throw error;
    });
}

async function createAccount(
  services: Dependencies,
  tx: Db,
  { name, label, config }: OidcClient,
  user: ProviderUser,
  client: Client,
) {
  const email = fields.email.safeParse(user.email).data;
  if (!isAllowed(config, email, user.groups)) {
    throw new GatewayError('FORBIDDEN', {
      message: `You are signed in at ${label}, but may not have an account here.`,
    });
  }
  const existing =
    email &&
    ((await findAccountBy(tx, 'email', email)) ?? (await findAccountBy(tx, 'username', usernameKey(email))));
  if (existing) {
    throw new GatewayError('CONFLICT', {
      message: 'Another account has your e-mail address. Sign in to it in the way that you did before.',
    });
  }
  const profile = await toProfile(services, {
    email,
    // The provider's `preferred_username` is not used, because users can often choose it and upstreams may trust
    // the username.
    username:
      email === undefined ? `${name}-${sha256(`${user.issuer} ${user.subject}`).slice(0, 16)}` : undefined,
    name: fields.name.safeParse(user.name).data,
    roles: mapRoles(config, user),
  });
  const account = await addAccount(
    services,
    tx,
    { ...profile, emailProvenance: email ? 'provider' : null },
    { client, method: `oidc:${name}` },
  );
  await linkUser(tx, user, account);
  return account;
}

/** As in a route's rules, every condition that is configured must be met. */
function isAllowed({ allow }: ProviderConfig, email: string | undefined, groups: string[]): boolean {
  if (typeof allow === 'string') return allow === 'everyone';
  const domain = domainToASCII(email?.split('@')[1] ?? '');
  return (
    (allow.emailDomains?.includes(domain) ?? true) &&
    (allow.groups?.some((group) => groups.includes(group)) ?? true)
  );
}

/** Mapped roles come before the default ones, because some apps use only a user's first role. */
function mapRoles({ roles }: ProviderConfig, { groups }: ProviderUser): string[] {
  const mapped = Object.entries(roles.map ?? {}).flatMap(([group, granted]) =>
    groups.includes(group) ? granted : [],
  );
  return [...new Set([...mapped, ...roles.default])];
}
