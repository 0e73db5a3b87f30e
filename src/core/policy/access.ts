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
