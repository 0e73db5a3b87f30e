import { ADMIN_ROLE } from '../../config/config.js';
import type { User } from './identity.js';
import type { RoleCatalogue } from './roles.js';

export function isAdmin(user: Pick<User, 'roles'>): boolean {
  return user.roles.includes(ADMIN_ROLE);
}

export function hasPermission(user: Pick<User, 'roles' | 'permissions'>, permission: string): boolean {
  return isAdmin(user) || user.permissions.includes(permission);
}

/**
 * Returns the user restricted to the `wanted` permissions. A role can grant access to routes by itself, so it is
 * kept only if it is not `admin`, has at least one permission, and all of its permissions are kept.
 */
export function restrictPermissions(user: User, wanted: readonly string[], catalogue: RoleCatalogue): User {
  const permissions = catalogue.expand(wanted).filter((permission) => hasPermission(user, permission));
  const roles = user.roles.filter((role) => {
    const granted = catalogue.permissionsOf([role]);
    return role !== ADMIN_ROLE && granted.length > 0 && granted.every((each) => permissions.includes(each));
  });
  return { ...user, roles, permissions };
}
