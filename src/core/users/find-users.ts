import { toUser } from './account.js';
import { findAccount, searchAccounts } from './account-table.js';
import type { User } from '../policy/identity.js';
import { requirePermission, tenantOf, type Principal } from '../policy/principal.js';
import type { Services } from '../services.js';
import { accountNamed } from './find-account.js';
import { visibleAccount } from './managed-account.js';
import { windowOf, type Page, type PageQuery } from '../paging.js';

type Dependencies = Pick<Services, 'config' | 'roles' | 'database'>;

export async function listUsers(
  services: Dependencies,
  principal: Principal,
  query: PageQuery,
): Promise<Page<User>> {
  requirePermission(principal, 'users.read');
  const { items, total } = await services.database.read((db) =>
    searchAccounts(db, { ...windowOf(query), tenant: tenantOf(principal) }),
  );
  return {
    items: items.map((account) => toUser(account, services.roles)),
    total,
    page: query.page,
    pageSize: query.pageSize,
  };
}

export async function getUser(services: Dependencies, principal: Principal, id: string): Promise<User> {
  return toUser(await services.database.read((db) => visibleAccount(db, principal, id)), services.roles);
}

/** Returns the user's token version, which is incremented whenever all of their sessions are revoked. */
export async function tokenVersionOf(services: Dependencies, { id }: User): Promise<number> {
  return (await accountNamed(services, id)).tokenVersion;
}

/** Whether the user has entered a code that was mailed to their present address. */
export async function hasProvedEmail(services: Dependencies, id: string): Promise<boolean> {
  return (await services.database.read((db) => findAccount(db, id)))?.emailProvenance === 'mail';
}
