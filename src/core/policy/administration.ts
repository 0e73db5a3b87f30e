// Checks that decide which pages and actions to offer an administrator.
import { GatewayError, isGatewayError } from '../../base/errors.js';
import type { Services } from '../services.js';
import { managedAccount } from '../users/managed-account.js';
import { isAdmin } from './access.js';
import type { UserPrincipal } from './principal.js';

type Dependencies = Pick<Services, 'roles' | 'database'>;

/**
 * Whether the principal is an admin of all tenants. The gateway's own settings need that, because routes, upstreams
 * and providers belong to no tenant, and `explain` can report on any user.
 */
export const runsGateway = (principal: UserPrincipal): boolean =>
  isAdmin(principal.user) && principal.reach.allTenants;

export function requireRunsGateway(principal: UserPrincipal): void {
  if (!runsGateway(principal))
    throw new GatewayError('FORBIDDEN', { message: 'This needs the role admin, outside any tenant.' });
}

/** Throws unless the principal may change the user. */
export async function checkManages(
  services: Dependencies,
  principal: UserPrincipal,
  id: string,
): Promise<void> {
  await services.database.read((db) => managedAccount(services, db, principal, id));
}

export function manages(services: Dependencies, principal: UserPrincipal, id: string): Promise<boolean> {
  return checkManages(services, principal, id).then(
    () => true,
    (error: unknown) => {
      if (isGatewayError(error, 'FORBIDDEN')) return false;
      throw error;
    },
  );
}
