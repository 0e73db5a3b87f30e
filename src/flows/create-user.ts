import { randomUUID } from 'node:crypto';
import { newAccount, toUser, type Account, type Profile } from '../accounts/account.js';
import { insertAccount, nextUserNumber } from '../accounts/account-table.js';
import { ensureTenants } from '../accounts/tenant-table.js';
import type { AuditEntry } from '../audit/audit-log.js';
import type { Db } from '../database/tables.js';
import type { User } from '../policy/identity.js';
import { doneBy, requireGrantable, requirePermission, tenantOf, type Actor } from './actor.js';
import type { Core } from './core.js';
import { refuseShadowingNames } from './find-account.js';
import { toProfile, toSecrets, type Secrets, type UserInput } from './user-input.js';

export async function createUser(core: Core, actor: Actor, input: UserInput): Promise<User> {
  requirePermission(actor, 'users.manage');
  const profile = await toProfile(core, { ...input, tenant: input.tenant ?? tenantOf(actor) });
  requireGrantable(core, actor, profile);
  await refuseShadowingNames(core, profile);
  const secrets = await toSecrets(core, input);
  const account = await core.database.write((tx) =>
    addAccount(core, tx, { ...profile, ...secrets }, doneBy(actor)),
  );
  return toUser(account, core.roles);
}

/** Stores a profile that has been checked. */
export async function addAccount(
  { clock, audit }: Core,
  tx: Db,
  fields: Profile & Secrets,
  entry: Omit<AuditEntry, 'type' | 'target'>,
): Promise<Account> {
  const createdAt = clock.now();
  const account = newAccount({ ...fields, id: randomUUID(), number: await nextUserNumber(tx), createdAt });
  await insertAccount(tx, account);
  await ensureTenants(tx, [account.tenant], createdAt);
  const details = { roles: account.roles, ...entry.details };
  await audit.record(tx, { ...entry, type: 'user_created', target: account, details });
  return account;
}
