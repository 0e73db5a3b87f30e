import { randomUUID } from 'node:crypto';
import type { Db } from '../../storage/sql/tables.js';
import type { EventContext } from '../events/event.js';
import { requireGrantable } from '../policy/grants.js';
import type { User } from '../policy/identity.js';
import { doneBy, requirePermission, tenantOf, type Principal } from '../policy/principal.js';
import { writeAs } from '../policy/write-as.js';
import type { Services } from '../services.js';
import { newAccount, toUser, type Account, type Profile } from './account.js';
import { insertAccount, nextUserNumber } from './account-table.js';
import { provenanceOfChange } from './email-provenance.js';
import { ensureTenants } from './ensure-tenants.js';
import { refuseShadowingNames } from './find-account.js';
import { toProfile, toSecrets, type Secrets, type UserInput } from './user-input.js';

type Dependencies = Pick<Services, 'config' | 'roles' | 'clock' | 'database' | 'events' | 'hasher'>;

export async function createUser(
  services: Dependencies,
  requester: Principal,
  input: UserInput,
): Promise<User> {
  // Once before the hashing, which must not hold a transaction open or be done for just anyone.
  await permittedProfile(services, requester, input);
  const secrets = await toSecrets(services, input);
  const account = await writeAs(services, requester, async (tx, actor) => {
    const profile = await permittedProfile(services, actor, input);
    const provenance = provenanceOfChange(actor, {
      email: profile.email !== null,
      credentials: Boolean(input.password ?? input.pin),
    });
    return addAccount(services, tx, { ...profile, ...secrets, ...provenance }, doneBy(actor));
  });
  return toUser(account, services.roles);
}

async function permittedProfile(
  services: Dependencies,
  actor: Principal,
  input: UserInput,
): Promise<Profile> {
  requirePermission(actor, 'users.manage');
  const profile = await toProfile(services, { ...input, tenant: input.tenant ?? tenantOf(actor) });
  requireGrantable(services, actor, profile);
  return profile;
}

/** Stores a profile that has been checked, unless one of its names is taken. */
export async function addAccount(
  services: Dependencies,
  tx: Db,
  fields: Profile & Secrets & Partial<Pick<Account, 'emailProvenance' | 'credentialsSetByTenant'>>,
  { method, ...cause }: EventContext & { method?: string },
): Promise<Account> {
  const { clock, events } = services;
  await refuseShadowingNames(services, tx, fields);
  const createdAt = clock.now();
  const account = newAccount({ ...fields, id: randomUUID(), number: await nextUserNumber(tx), createdAt });
  await insertAccount(tx, account);
  await ensureTenants(services, tx, [account.tenant], cause);
  const details = { roles: account.roles, method };
  await events.emit(tx, { ...cause, type: 'user_created', target: account, details });
  return account;
}
