import { ADMIN_ROLE, type RouteConfig } from '../config/config.js';
import type { User } from './identity.js';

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

/** Whether the route would let this user, or a stranger, through. */
export function letsPass(route: RouteConfig, user: User | undefined): boolean {
  if (route.access === 'public') return true;
  return user ? unmetNeed(route, user) === undefined : route.access === 'optional';
}
