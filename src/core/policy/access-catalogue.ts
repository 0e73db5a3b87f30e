import type { Services } from '../services.js';
import { requirePermission, type Principal } from './principal.js';

type Dependencies = Pick<Services, 'config' | 'roles'>;

export type RoleProfile = ReturnType<typeof roleProfile>;

/** Returns a role's settings, with defaults for those that the config leaves out. */
export function roleProfile({ roles }: Dependencies, name: string) {
  const role = roles.roles.get(name);
  return {
    name,
    label: role?.label ?? name,
    description: role?.description ?? null,
    permissions: roles.permissionsOf([name]),
    homeRoute: role?.homeRoute ?? null,
    surface: role?.surface ?? null,
    modules: role?.modules ?? [],
    defaultScope: role?.defaultScope ?? null,
    consoleAccess: role?.consoleAccess ?? false,
  };
}

/** Returns the roles, permissions and scope types that users can be given. */
export function accessCatalogue(services: Dependencies, principal: Principal) {
  requirePermission(principal, 'users.read');
  const roles = [...services.roles.roles.keys()].map((name) => roleProfile(services, name));
  const inUse = [...new Set(roles.flatMap(({ defaultScope }) => defaultScope ?? []))].map(
    (type) => [type, type] as const,
  );
  const scopeTypes = services.config.scopeTypes ? Object.entries(services.config.scopeTypes) : inUse;
  return {
    roles,
    permissions: [...services.roles.permissions].map(([name, { description = null, implies }]) => ({
      name,
      description,
      implies,
    })),
    scopeTypes: scopeTypes.map(([name, label]) => ({ name, label })),
  };
}
