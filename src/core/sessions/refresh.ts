import type { Client } from '../events/audit-log.js';
import { Refusal } from '../../base/errors.js';
import type { SessionPolicy } from './record.js';
import { isApiKey } from './verifier.js';
import type { Core } from '../services.js';

/**
 * An explicit refresh, under the rules that the session was opened with. An entrance that can hand over tokens in
 * `only` one way is refused the other kind of session. There is no grant where the client has, or is about to get, newer cookies.
 */
export async function refresh(
  core: Core,
  tokens: readonly string[],
  client: Client,
  only?: SessionPolicy['delivery'],
) {
  const named = only ? await core.authenticator.sessionsOf({ access: [], refresh: tokens }) : [];
  if (named.some(({ record }) => record.policy.delivery !== only)) throw new Refusal('UNAUTHENTICATED');
  const { lease, grant, accessExpiresAt } = await core.authenticator.authenticate(
    { access: [], refresh: tokens },
    'refresh',
    client,
  );
  const { record } = lease.standing;
  if (isApiKey(record)) throw new Refusal('UNAUTHENTICATED');
  return { user: lease.identity.user, session: record, grant, accessExpiresAt };
}
