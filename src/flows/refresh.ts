import type { Client } from '../audit/audit-log.js';
import { Refusal } from '../base/errors.js';
import { isApiKey } from '../sessions/standing.js';
import type { Core } from './core.js';

/** An explicit refresh. There is no grant where the client has, or is about to get, newer cookies. */
export async function refresh(core: Core, tokens: readonly string[], client: Client) {
  const { lease, grant, accessExpiresAt } = await core.authenticator.authenticate(
    { access: [], refresh: tokens },
    'refresh',
    client,
  );
  const { record } = lease.standing;
  if (isApiKey(record)) throw new Refusal('UNAUTHENTICATED');
  return { user: lease.identity.user, session: record, grant, accessExpiresAt };
}
