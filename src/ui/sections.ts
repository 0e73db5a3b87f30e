import type { UserPrincipal } from '../core/policy/principal.js';
import { runsGateway } from '../core/policy/administration.js';
import { hasPermission } from '../core/policy/access.js';

const holds =
  (...permissions: string[]) =>
  ({ user }: UserPrincipal) =>
    permissions.some((permission) => hasPermission(user, permission));

const SECTIONS = [
  { path: '/console/users', label: 'Users', isFor: holds('users.read') },
  { path: '/console/tenants', label: 'Tenants', isFor: holds('tenants.manage') },
  { path: '/console/roles', label: 'Roles', isFor: holds('users.read') },
  { path: '/console/audit', label: 'Audit log', isFor: holds('audit.read', 'audit.export') },
  { path: '/console/routes', label: 'Routes', isFor: runsGateway },
  { path: '/console/providers', label: 'Single sign-on', isFor: runsGateway },
];

/** The parts of the console that the caller may use. */
export const sectionsFor = (principal: UserPrincipal) => SECTIONS.filter(({ isFor }) => isFor(principal));
