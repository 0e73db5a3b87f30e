import { requirePermission, type Actor } from './principal.js';
import type { Core } from '../services.js';

export type RoleProfile = ReturnType<typeof roleProfile>;

/** What the config says of a role, with `null` for what it leaves out. */
export function roleProfile({ roles }: Core, name: string) {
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

/** The roles, permissions and scope types that users can be given. */
export function accessCatalogue(core: Core, actor: Actor) {
  requirePermission(actor, 'users.read');
  const roles = [...core.roles.roles.keys()].map((name) => roleProfile(core, name));
  const inUse = [...new Set(roles.flatMap(({ defaultScope }) => defaultScope ?? []))].map(
    (type) => [type, type] as const,
  );
  const scopeTypes = core.config.scopeTypes ? Object.entries(core.config.scopeTypes) : inUse;
  return {
    roles,
    permissions: [...core.roles.permissions].map(([name, { description = null, implies }]) => ({
      name,
      description,
      implies,
    })),
    scopeTypes: scopeTypes.map(([name, label]) => ({ name, label })),
  };
}
