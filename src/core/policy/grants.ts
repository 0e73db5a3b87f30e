// Which roles a principal may give to others or take from them.
import { GatewayError } from '../../base/errors.js';
import type { Services } from '../services.js';
import { hasPermission, isAdmin } from './access.js';
import type { User } from './identity.js';
import { reachesTenant, type Principal } from './principal.js';

type Dependencies = Pick<Services, 'roles'>;

/** Whether the actor has every permission that the roles grant. */
export function outranks(services: Dependencies, actor: Principal, roles: string[]): boolean {
  const { rights } = actor;
  if (isAdmin(rights)) return true;
  return (
    !isAdmin({ roles }) && services.roles.permissionsOf(roles).every((each) => hasPermission(rights, each))
  );
}

/** Whether the actor may give the role or take it away. */
export function mayGrant(services: Dependencies, actor: Principal, role: string): boolean {
  return outranks(services, actor, [role]) && reservedRole(services, actor, [role]) === undefined;
}

/** The first of the roles whose `grantedBy` leaves the actor out. */
export function reservedRole(services: Dependencies, actor: Principal, roles: string[]): string | undefined {
  if (isAdmin(actor.rights)) return undefined;
  const isHeld = (role: string) => actor.rights.roles.includes(role);
  return roles.find((role) => services.roles.roles.get(role)?.grantedBy?.some(isHeld) === false);
}

/** Refuses a profile that would give its user more than the actor may, or put them out of the actor's reach. */
export function requireGrantable(
  services: Dependencies,
  actor: Principal,
  { roles, tenant }: Pick<User, 'roles' | 'tenant'>,
  formerRoles: string[] = [],
): void {
  if (!outranks(services, actor, roles)) {
    throw new GatewayError('FORBIDDEN', { message: 'You cannot grant a permission that you do not have.' });
  }
  const changed = [...roles, ...formerRoles].filter(
    (role) => roles.includes(role) !== formerRoles.includes(role),
  );
  const reserved = reservedRole(services, actor, changed);
  if (reserved !== undefined) {
    throw new GatewayError('FORBIDDEN', { message: `You cannot give or take the role ${reserved}.` });
  }
  if (!reachesTenant(actor, tenant)) {
    throw new GatewayError('FORBIDDEN', { message: 'You can manage users only in your own tenant.' });
  }
}
