import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { GatewayError } from '../../base/errors.js';
import type { Db } from '../../storage/sql/tables.js';
import { isAdmin } from '../policy/access.js';
import { requireGrantable } from '../policy/grants.js';
import type { User } from '../policy/identity.js';
import { actorAndClient, asSelf, type Principal, type UserPrincipal } from '../policy/principal.js';
import { requireRecentSignIn } from '../policy/recent-sign-in.js';
import { writeAs } from '../policy/write-as.js';
import type { Services } from '../services.js';
import { revokeBearerCredentials } from '../sessions/bearer-credential.js';
import { sessionRevocationChanges, toUser, type Account, type Profile } from './account.js';
import { updateAccount } from './account-table.js';
import { provenanceOfChange } from './email-provenance.js';
import { ensureTenants } from './ensure-tenants.js';
import { requireUnambiguousIdentifiers } from './find-account.js';
import { requireManageableAccount, requireNotRoot } from './managed-account.js';
import { requireRevision, type Precondition } from './revision.js';
import { PROFILE_FIELDS, toProfile, toSecretHashes, userInput } from './user-input.js';

type Dependencies = Pick<
  Services,
  'config' | 'roles' | 'clock' | 'database' | 'events' | 'hasher' | 'credentialTypes' | 'secondFactorTypes'
>;

export const userChangeInput = userInput.extend({ disabled: z.boolean().optional() });

type UserChange = z.output<typeof userChangeInput>;

/**
 * Setting a password or PIN, or disabling the user, revokes their sessions. Any other change applies to their
 * sessions immediately.
 */
export async function updateUser(
  services: Dependencies,
  requester: Principal,
  id: string,
  input: UserChange,
  precondition: Precondition = {},
): Promise<User> {
  const { database, events } = services;
  // This check runs before the transaction too: hashing is too slow to run inside it, or for unauthorized callers.
  await database.read((db) => authorizeChange(services, db, requester, id, input));
  const secrets = await toSecretHashes(services, input);

  const account = await writeAs(services, requester, async (tx, principal) => {
    const { before, profile, newSecrets, newEmail } = await authorizeChange(
      services,
      tx,
      principal,
      id,
      input,
    );
    requireRevision(toUser(before, services.roles), precondition);
    await requireUnambiguousIdentifiers(services, tx, profile, before);
    const { disabled = before.disabled } = input;
    const revocation =
      newSecrets.length > 0 || (disabled && !before.disabled) ? sessionRevocationChanges(before) : {};
    // A new address counts as a credential, because whoever sets it can have a reset code sent there.
    const credentials = newSecrets.length > 0 || newEmail;
    const provenance = provenanceOfChange(principal, { email: newEmail, credentials }, id);
    const after = await updateAccount(tx, before, {
      ...profile,
      ...secrets,
      ...provenance,
      disabled,
      ...revocation,
    });
    await ensureTenants(services, tx, [after.tenant], actorAndClient(principal));
    if (disabled) await revokeBearerCredentials(services, tx, id);

    const entry = { ...actorAndClient(principal), target: after };
    const fields = [...changedFields(before, profile), ...newSecrets];
    const details = { fields, roles: fields.includes('roles') ? after.roles : undefined };
    if (fields.length > 0) await events.emit(tx, { ...entry, type: 'user_updated', details });
    if (disabled !== before.disabled)
      await events.emit(tx, { ...entry, type: disabled ? 'user_disabled' : 'user_enabled' });
    return after;
  });
  return toUser(account, services.roles);
}

async function authorizeChange(
  services: Dependencies,
  db: Db,
  principal: Principal,
  id: string,
  input: UserChange,
) {
  const before = await requireManageableAccount(services, db, principal, id);
  requireNotRoot(before);
  const profile = await toProfile(services, input, before);
  requireGrantable(services, principal, profile, before.roles);
  const newSecrets = (['password', 'pin'] as const).filter((field) => input[field] !== undefined);
  const newEmail = profile.email !== before.email;
  const self = asSelf(principal, id);
  if (self) forbidSelfEscalation(services, self, before, profile);
  if (self && (newSecrets.length > 0 || newEmail)) await requireRecentSignIn(services, db, self);
  return { before, profile, newSecrets, newEmail };
}

function forbidSelfEscalation(
  services: Dependencies,
  { user }: UserPrincipal,
  before: Account,
  profile: Profile,
): void {
  // Routes and upstreams also authorize by these fields, even though they grant no permission.
  const scopeWith = (changes: Partial<Profile>) => toUser({ ...before, ...changes }, services.roles).scope;
  const escalates =
    // The first role decides the default scope.
    !isDeepStrictEqual(scopeWith({}), scopeWith(profile)) ||
    profile.roles.some((role) => !before.roles.includes(role)) ||
    changedFields(before, profile).some(
      (field) => field === 'scope' || field === 'attributes' || field === 'tenant',
    );
  if (escalates && !isAdmin(user)) {
    throw new GatewayError('FORBIDDEN', {
      message: 'You cannot change your own roles, tenant, scope or attributes.',
    });
  }
}

function changedFields(before: Account, profile: Profile) {
  return PROFILE_FIELDS.filter((field) => !isDeepStrictEqual(before[field], profile[field]));
}
