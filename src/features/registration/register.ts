import { z } from 'zod';
import { GatewayError, invalidField, isGatewayError } from '../../base/errors.js';
import { ADMIN_ROLE } from '../../config/config.js';
import type { Services } from '../../core/services.js';
import { signIn } from '../../core/sign-in/sign-in.js';
import type { SignInContext, SignInOutcome } from '../../core/sign-in/types.js';
import { addAccount } from '../../core/users/create-user.js';
import { fields, line } from '../../core/users/fields.js';
import { findTenantByToken } from '../../core/users/tenant-table.js';
import { toProfile, toSecrets, userInput, type UserInput } from '../../core/users/user-input.js';
import type { Db } from '../../storage/sql/tables.js';

type Dependencies = Pick<
  Services,
  | 'config'
  | 'roles'
  | 'clock'
  | 'metrics'
  | 'database'
  | 'events'
  | 'throttle'
  | 'mailer'
  | 'hasher'
  | 'codes'
  | 'challenges'
  | 'secondFactorTypes'
  | 'sessions'
  | 'authenticator'
>;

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
  services: Dependencies,
  { role: wanted, joinToken, ...input }: Registration,
  policy: RegistrationPolicy | undefined,
  context: SignInContext,
): Promise<SignInOutcome> {
  if (!policy) throw new GatewayError('NOT_FOUND', { message: 'Registration is off.' });
  const { client } = context;
  const role = wanted ?? policy.roles[0];
  const isReserved = role === ADMIN_ROLE || services.roles.roles.get(role ?? '')?.grantedBy !== undefined;
  if (role !== undefined && (!policy.roles.includes(role) || isReserved)) {
    throw new GatewayError('FORBIDDEN', { message: 'That role is not open to registration.' });
  }
  // Before the join token is looked at, since one that was chosen by hand can be guessed.
  await services.throttle.count({ kind: 'registration', address: client.address });
  const profileIn = async (db: Db) => {
    const tenant = joinToken === undefined ? undefined : await tenantOfToken(db, joinToken);
    return toProfile(services, { ...input, roles: role === undefined ? [] : [role], tenant });
  };
  // Once before the hashing, which must not hold a transaction open or be done for input that will be refused.
  await services.database.read(profileIn);
  const secrets = await toSecrets(
    services,
    { password: input.password },
    { shortest: policy.shortestPassword },
  );
  const account = await services.database.write(async (tx) => {
    const fields = { ...(await profileIn(tx)), ...secrets, emailProvenance: 'self' as const };
    return addAccount(services, tx, fields, { client, method: 'registration' });
  });

  // There is no earlier device for this one to differ from.
  const verify = () => Promise.resolve({ account, passes: ['device' as const] });
  const proof = {
    kind: 'token',
    method: 'registration',
    error: new GatewayError('INVALID_INPUT'),
    verify,
  } as const;
  return signIn(services, proof, context).catch((error: unknown) => {
    if (!isGatewayError(error) || error.status < 500) throw error;
    // Told only to try again, the user would register again and find the name taken.
    const message = 'Your account has been made, but you could not be signed in. Sign in shortly.';
    throw new GatewayError(error.code, { message, internal: error.internal });
  });
}

async function tenantOfToken(db: Db, joinToken: string): Promise<string> {
  const tenant = await findTenantByToken(db, joinToken);
  if (tenant) return tenant.id;
  throw invalidField('joinToken', 'Is not a valid join token.');
}
