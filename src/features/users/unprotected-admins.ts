// Finds the administrators who have no second factor.
import { sql } from 'kysely';
import { ADMIN_ROLE } from '../../config/config.js';
import { requirePermission, tenantRestriction, type UserPrincipal } from '../../core/policy/principal.js';
import type { RoleCatalogue } from '../../core/policy/roles.js';
import type { Services } from '../../core/services.js';
import { ROOT_ID, type Account } from '../../core/users/account.js';
import { toAccount } from '../../core/users/account-table.js';
import { roleFilter } from '../../core/users/membership-table.js';
import { MAY_BE_ADMIN } from '../../storage/sql/migrations/addition-018-admin-index.js';
import type { Db } from '../../storage/sql/tables.js';

type Dependencies = Pick<
  Services,
  'database' | 'roles' | 'secondFactorTypes' | 'identitySources' | 'rootKey'
>;

const CHANGING_PERMISSIONS = ['users.manage', 'users.impersonate', 'tenants.manage'];

const administrativeRoles = (catalogue: RoleCatalogue) =>
  [...catalogue.roles.keys()].filter((role) =>
    catalogue.permissionsOf([role]).some((permission) => CHANGING_PERMISSIONS.includes(permission)),
  );

/** Someone who signs in only through a provider is left out, since that provider is responsible for their second factor. */
function withoutSecondFactor({ secondFactorTypes, identitySources }: Dependencies, db: Db) {
  const providers = identitySources.filter(({ kind }) => kind === 'provider').map(({ method }) => method);
  const usesProvider = sql`exists (
    select 1 from provider_links where user_id = users.id and method in (${sql.join(['', ...providers])}))`;
  let users = db
    .selectFrom('users')
    .where(sql<boolean>`disabled = 0 and service_account is null`)
    .where(sql<boolean>`(password_hash is not null or not ${usesProvider})`);
  for (const { enrolledFilter } of secondFactorTypes) users = users.where((is) => is.not(enrolledFilter));
  return users;
}

export async function lacksSecondFactor(services: Dependencies, { user }: UserPrincipal): Promise<boolean> {
  const rows = await services.database.read((db) =>
    withoutSecondFactor(services, db).select('id').where('id', '=', user.id).execute(),
  );
  return rows.length > 0;
}

/** Returns up to `limit` such administrators, other than the principal. */
export async function findUnprotectedAdmins(
  services: Dependencies,
  principal: UserPrincipal,
  { limit, signal }: { limit: number; signal?: AbortSignal },
): Promise<Account[]> {
  requirePermission(principal, 'users.read');
  const { database, rootKey } = services;
  const tenant = tenantRestriction(principal);
  const roles = administrativeRoles(services.roles);
  const holdsOne = sql.join(
    roles.map((role) => roleFilter(database.kind, role, tenant)),
    sql` or `,
  );
  const read = (db: Db) => {
    let found = withoutSecondFactor(services, db)
      .where('id', 'not in', rootKey ? [principal.user.id] : [principal.user.id, ROOT_ID])
      .where(sql<boolean>`(${holdsOne})`);
    if (roles.every((role) => role === ADMIN_ROLE)) found = found.where(sql.raw<boolean>(MAY_BE_ADMIN));
    // A tenant's administrator is not told about the factors of a user who does not belong to that tenant alone.
    if (tenant !== undefined)
      found = found.where('tenant', '=', tenant).where('other_memberships', 'is', null);
    return found.selectAll().orderBy('number').limit(limit).execute();
  };
  return (await database.read(read, { slow: true, signal })).map(toAccount);
}
