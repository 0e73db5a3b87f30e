import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { toUser, type Account } from '../accounts/account.js';
import { insertAccount, nextUserNumber } from '../accounts/account-table.js';
import { checkIdentity, fields } from '../accounts/fields.js';
import { normalizePhone } from '../accounts/identifiers.js';
import { checkNewPassword } from '../accounts/password-rules.js';
import { invalidField, Refusal } from '../base/errors.js';
import type { User } from '../policy/identity.js';
import { doneBy, outranks, requirePermission, tenantOf, type Actor } from './actor.js';
import type { Core } from './core.js';

export const newUserInput = z.strictObject({
  username: fields.username.nullish(),
  email: fields.email.nullish(),
  phone: fields.phone.nullish(),
  name: fields.name.nullish(),
  password: fields.password.nullish(),
  pin: fields.pin.nullish(),
  roles: fields.roles.default([]),
  tenant: fields.tenant.nullish(),
  scope: fields.scope.nullish(),
  attributes: fields.attributes.default({}),
});

export async function createUser(
  core: Core,
  actor: Actor,
  input: z.output<typeof newUserInput>,
): Promise<User> {
  requirePermission(actor, 'users.manage');
  const unknown = input.roles.find((role) => !core.roles.knows(role));
  if (unknown !== undefined) throw invalidField('roles', `There is no role named ${unknown}.`);
  if (!outranks(core, actor, input.roles)) {
    throw new Refusal('FORBIDDEN', { message: 'You cannot grant a permission that you do not have.' });
  }
  const tenant = input.tenant ?? tenantOf(actor) ?? null;
  if (tenant !== (tenantOf(actor) ?? tenant)) {
    throw new Refusal('FORBIDDEN', { message: 'You can manage users only in your own tenant.' });
  }
  const { phoneRegion, minPasswordLength } = core.config.signIn;
  const phone = input.phone ? await normalizePhone(input.phone, phoneRegion) : null;
  if (phone === undefined) throw invalidField('phone', 'Must be a phone number, with its country code.');
  const identity = {
    username: input.username ?? null,
    email: input.email ?? null,
    phone,
    name: input.name ?? null,
    roles: input.roles,
    tenant,
    scope: input.scope ?? null,
    attributes: input.attributes,
  };
  checkIdentity(identity);
  if (input.password) checkNewPassword('password', input.password, minPasswordLength);

  const passwordHash = input.password ? await core.hasher.hash(input.password) : null;
  const pinHash = input.pin ? await core.hasher.hash(input.pin) : null;
  return core.database.write(async (tx) => {
    const account: Account = {
      ...identity,
      id: randomUUID(),
      number: await nextUserNumber(tx),
      disabled: false,
      passwordHash,
      pinHash,
      tokenVersion: 1,
      sparedSession: null,
      revision: 1,
      createdAt: core.clock.now(),
    };
    await insertAccount(tx, account);
    await core.audit.record(tx, { type: 'user_created', ...doneBy(actor), target: account });
    return toUser(account, core.roles);
  });
}
