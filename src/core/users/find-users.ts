import { toUser } from './account.js';
import { findAccount, searchAccounts } from './account-table.js';
import type { User } from '../policy/identity.js';
import { requirePermission, tenantOf, type Actor } from '../policy/principal.js';
import type { Core } from '../services.js';
import { accountNamed } from './find-account.js';
import { visibleAccount } from './managed-account.js';
import { windowOf, type Page, type PageQuery } from '../paging.js';

export async function listUsers(core: Core, actor: Actor, query: PageQuery): Promise<Page<User>> {
  requirePermission(actor, 'users.read');
  const { items, total } = await core.database.read((db) =>
    searchAccounts(db, { ...windowOf(query), tenant: tenantOf(actor) }),
  );
  return {
    items: items.map((account) => toUser(account, core.roles)),
    total,
    page: query.page,
    pageSize: query.pageSize,
  };
}

export async function getUser(core: Core, actor: Actor, id: string): Promise<User> {
  return toUser(await core.database.read((db) => visibleAccount(db, actor, id)), core.roles);
}

/** It goes up whenever all of the user's sessions are ended. */
export async function tokenVersionOf(core: Core, { id }: User): Promise<number> {
  return (await accountNamed(core, id)).tokenVersion;
}

/** Whether the user has entered a code that was mailed to their present address. */
export async function hasProvedEmail(core: Core, id: string): Promise<boolean> {
  return (await core.database.read((db) => findAccount(db, id)))?.emailProvenance === 'mail';
}
