import { GatewayError } from '../../base/errors.js';
import type { Client } from '../events/audit-log.js';
import type { Services } from '../services.js';
import { isSession } from './bearer-credential.js';
import type { SessionPolicy } from './record.js';

/**
 * An explicit refresh, under the rules that the session was opened with. An entrance that can hand over tokens in
 * `only` one way is refused the other kind of session. There is no grant where the client has, or is about to get, newer cookies.
 */
export async function refresh(
  services: Pick<Services, 'authenticator'>,
  tokens: readonly string[],
  client: Client,
  only?: SessionPolicy['delivery'],
) {
  const named = only ? await services.authenticator.sessionsOf({ access: [], refresh: tokens }) : [];
  if (named.some(({ record }) => record.policy.delivery !== only)) throw new GatewayError('UNAUTHENTICATED');
  const { lease, tokenSet, accessExpiresAt } = await services.authenticator.authenticate(
    { access: [], refresh: tokens },
    'refresh',
    client,
  );
  const { record } = lease.verified;
  if (!isSession(record)) throw new GatewayError('UNAUTHENTICATED');
  return { user: lease.identity.user, session: record, tokenSet, accessExpiresAt };
}
