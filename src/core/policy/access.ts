import { ADMIN_ROLE, type RouteConfig } from '../../config/config.js';
import type { Identity, User } from './identity.js';
import type { RoleCatalogue } from './roles.js';

export function isAdmin(user: Pick<User, 'roles'>): boolean {
  return user.roles.includes(ADMIN_ROLE);
}

export function hasPermission(user: Pick<User, 'roles' | 'permissions'>, permission: string): boolean {
  return isAdmin(user) || user.permissions.includes(permission);
}

/** What the route needs and the user lacks, in words; nothing if the user may pass. */
export function unmetNeed(route: RouteConfig, user: User): string | undefined {
  for (const permission of route.permissions) {
    if (!hasPermission(user, permission)) return `the permission ${permission}`;
  }
  if (route.roles.length > 0 && !route.roles.some((role) => user.roles.includes(role))) {
    return `one of the roles ${route.roles.join(', ')}`;
  }
  if (route.tenants.length > 0 && (user.tenant === null || !route.tenants.includes(user.tenant))) {
    return `one of the tenants ${route.tenants.join(', ')}`;
  }
  return undefined;
}

export function lacksSecondFactor(route: RouteConfig, identity: Identity): boolean {
  return route.secondFactor && identity.secondFactor !== true;
}

/** Whether the route would let this identity, or a stranger, through. */
export function letsPass(route: RouteConfig, identity: Identity | undefined): boolean {
  if (route.access === 'public') return true;
  if (!identity) return route.access === 'optional';
  return unmetNeed(route, identity.user) === undefined && !lacksSecondFactor(route, identity);
}

/**
 * The user with no more than these permissions. A role opens routes too, so it stays only if it stands for
 * permissions that all stay.
 */
export function limitedTo(user: User, wanted: readonly string[], catalogue: RoleCatalogue): User {
  const permissions = catalogue.expand(wanted).filter((permission) => hasPermission(user, permission));
  const roles = user.roles.filter((role) => {
    const granted = catalogue.permissionsOf([role]);
    return role !== ADMIN_ROLE && granted.length > 0 && granted.every((each) => permissions.includes(each));
  });
  return { ...user, roles, permissions };
}
