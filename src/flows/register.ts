import { z } from 'zod';
import { fields, line } from '../accounts/fields.js';
import { findTenantByToken } from '../accounts/tenant-table.js';
import { invalidField, Refusal } from '../base/errors.js';
import { ADMIN_ROLE } from '../config/config.js';
import type { Core } from './core.js';
import { addAccount } from './create-user.js';
import { refuseShadowingNames } from './find-account.js';
import { signIn } from './sign-in.js';
import type { SignInContext, SignInOutcome } from './sign-in-terms.js';
import { toProfile, toSecrets, userInput, type UserInput } from './user-input.js';

export const registrationInput = userInput
  .pick({ username: true, email: true, phone: true, name: true })
  .extend({
    password: fields.password,
    role: line(128).min(1).optional(),
    joinToken: line(128).min(1).optional(),
  });

export type Registration = z.output<typeof registrationInput> & Pick<UserInput, 'attributes' | 'scope'>;

export interface RegistrationPolicy {
  /** Those that may be asked for. The first is the default. */
  roles: string[];
  /** The default is `signIn.minPasswordLength`. */
  shortestPassword?: number;
}

/** Makes the account and signs its owner in. With no policy, registration is off. */
export async function register(
  core: Core,
  { role: wanted, joinToken, ...input }: Registration,
  policy: RegistrationPolicy | undefined,
  context: SignInContext,
): Promise<SignInOutcome> {
  if (!policy) throw new Refusal('NOT_FOUND', { message: 'Registration is off.' });
  const { client } = context;
  const role = wanted ?? policy.roles[0];
  if (role !== undefined && (!policy.roles.includes(role) || role === ADMIN_ROLE)) {
    throw new Refusal('FORBIDDEN', { message: 'That role is not open to registration.' });
  }
  // Before the join token is looked at, since one that was chosen by hand can be guessed.
  await core.throttle.count({ kind: 'registration', address: client.address });
  const tenant = joinToken === undefined ? undefined : await tenantOfToken(core, joinToken);
  const profile = await toProfile(core, { ...input, roles: role === undefined ? [] : [role], tenant });
  await refuseShadowingNames(core, profile);
  const secrets = await toSecrets(core, { password: input.password }, { shortest: policy.shortestPassword });

  const entry = { client, details: { method: 'registration' } };
  const verify = async () => ({
    account: await core.database.write((tx) => addAccount(core, tx, { ...profile, ...secrets }, entry)),
    // There is no earlier device for it to differ from.
    passes: ['device' as const],
  });
  return signIn(
    core,
    { kind: 'token', method: 'registration', refusal: new Refusal('INVALID_INPUT'), verify },
    context,
  );
}

async function tenantOfToken(core: Core, joinToken: string): Promise<string> {
  const tenant = await core.database.read((db) => findTenantByToken(db, joinToken));
  if (tenant) return tenant.id;
  throw invalidField('joinToken', 'Is not a valid join token.');
}
