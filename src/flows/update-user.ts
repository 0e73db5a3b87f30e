import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { endingSessions, toUser, type Account, type Profile } from '../accounts/account.js';
import { updateAccount } from '../accounts/account-table.js';
import { ensureTenants } from '../accounts/tenant-table.js';
import { Refusal } from '../base/errors.js';
import { removeApiKeys } from '../credentials/api-keys.js';
import type { Db } from '../database/tables.js';
import { isAdmin } from '../policy/access.js';
import type { User } from '../policy/identity.js';
import { doneBy, requireGrantable, type Actor } from './actor.js';
import type { Core } from './core.js';
import { announceEndedSessions } from './ended-sessions.js';
import { refuseShadowingNames } from './find-account.js';
import { managedAccount, refuseRoot } from './managed-account.js';
import { PROFILE_FIELDS, toProfile, toSecrets, userInput } from './user-input.js';

export const userChangeInput = userInput.extend({ disabled: z.boolean().optional() });

type UserChange = z.output<typeof userChangeInput>;

/** A new password or PIN, or disabling, ends the user's sessions. Any other change applies to them at once. */
export async function updateUser(core: Core, actor: Actor, id: string, input: UserChange): Promise<User> {
  const { database, audit, clock } = core;
  // Once before the hashing, which must not hold a transaction open or be done for just anyone.
  const planned = await database.read((db) => checked(core, db, actor, id, input));
  await refuseShadowingNames(core, planned.profile, planned.before);
  const secrets = await toSecrets(core, input);

  const account = await database.write(async (tx) => {
    const { before, profile } = await checked(core, tx, actor, id, input);
    const { disabled = before.disabled } = input;
    const newSecrets = (['password', 'pin'] as const).filter((field) => input[field] !== undefined);
    const ending = newSecrets.length > 0 || (disabled && !before.disabled) ? endingSessions(before) : {};
    const after = await updateAccount(tx, before, { ...profile, ...secrets, disabled, ...ending });
    await ensureTenants(tx, [after.tenant], clock.now());
    if (disabled) await removeApiKeys(tx, id);

    const entry = { ...doneBy(actor), target: after };
    const fields = [...changedFields(before, profile), ...newSecrets];
    const details = { fields, roles: fields.includes('roles') ? after.roles : undefined };
    if (fields.length > 0) await audit.record(tx, { ...entry, type: 'user_updated', details });
    if (disabled !== before.disabled)
      await audit.record(tx, { ...entry, type: disabled ? 'user_disabled' : 'user_enabled' });
    return after;
  });
  await (account.tokenVersion === planned.before.tokenVersion
    ? core.sessions.announce([id])
    : announceEndedSessions(core, id));
  return toUser(account, core.roles);
}

async function checked(core: Core, db: Db, actor: Actor, id: string, input: UserChange) {
  const before = await managedAccount(core, db, actor, id);
  refuseRoot(before);
  const profile = await toProfile(core, input, before);
  requireGrantable(core, actor, profile);
  // Routes and upstreams go by these too, though they grant no permission.
  const scopeWith = (changes: Partial<Profile>) => toUser({ ...before, ...changes }, core.roles).scope;
  const widens =
    // The first role brings a scope of its own.
    !isDeepStrictEqual(scopeWith({}), scopeWith(profile)) ||
    profile.roles.some((role) => !before.roles.includes(role)) ||
    changedFields(before, profile).some(
      (field) => field === 'scope' || field === 'attributes' || field === 'tenant',
    );
  if (widens && actor !== 'command-line' && actor.user.id === id && !isAdmin(actor.user)) {
    throw new Refusal('FORBIDDEN', {
      message: 'You cannot change your own roles, tenant, scope or attributes.',
    });
  }
  return { before, profile };
}

function changedFields(before: Account, profile: Profile) {
  return PROFILE_FIELDS.filter((field) => !isDeepStrictEqual(before[field], profile[field]));
}
