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
  actor: Principal,
  query: PageQuery,
): Promise<Page<User>> {
  requirePermission(actor, 'users.read');
  const { items, total } = await services.database.read((db) =>
    searchAccounts(db, { ...windowOf(query), tenant: tenantOf(actor) }),
  );
  return {
    items: items.map((account) => toUser(account, services.roles)),
    total,
    page: query.page,
    pageSize: query.pageSize,
  };
}

export async function getUser(services: Dependencies, actor: Principal, id: string): Promise<User> {
  return toUser(await services.database.read((db) => visibleAccount(db, actor, id)), services.roles);
}

/** It goes up whenever all of the user's sessions are ended. */
export async function tokenVersionOf(services: Dependencies, { id }: User): Promise<number> {
  return (await accountNamed(services, id)).tokenVersion;
}

/** Whether the user has entered a code that was mailed to their present address. */
export async function hasProvedEmail(services: Dependencies, id: string): Promise<boolean> {
  return (await services.database.read((db) => findAccount(db, id)))?.emailProvenance === 'mail';
}
