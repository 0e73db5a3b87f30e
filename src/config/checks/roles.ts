import { ADMIN_ROLE, BUILT_IN_PERMISSIONS } from '../config.js';
import { quote, type Path } from '../problems.js';
import { didYouMean } from '../suggest.js';
import { listRoutes, type CheckContext } from './check.js';

const BUILT_IN_NAMES = { role: [ADMIN_ROLE], permission: Object.keys(BUILT_IN_PERMISSIONS) };

/** Returns a function that reports each name in a list that is not a declared or built-in role, or permission. */
export function nameChecker(kind: 'role' | 'permission', { draft, findings }: CheckContext) {
  const declared = draft[`${kind}s`];
  const known = new Set([...Object.keys(declared ?? {}), ...BUILT_IN_NAMES[kind]]);
  return (names: (string | undefined)[] | undefined, at: Path): void => {
    for (const [index, name] of (names ?? []).entries()) {
      if (!declared || name === undefined || known.has(name)) continue;
      const fix = didYouMean(name, known, `declare it under the top-level \`${kind}s\``);
      findings.error([...at, index], `there is no ${kind} named ${quote(name)}`, fix);
    }
  };
}

/** Every role that is named must be declared, and with a catalogue every permission too. */
export function checkDeclaredNames(context: CheckContext): void {
  const { draft } = context;
  const checkRoles = nameChecker('role', context);
  const checkPermissions = nameChecker('permission', context);

  for (const [name, permission] of Object.entries(draft.permissions ?? {})) {
    checkPermissions(permission?.implies, ['permissions', name, 'implies']);
  }
  for (const [name, role] of Object.entries(draft.roles ?? {})) {
    checkPermissions(role?.permissions, ['roles', name, 'permissions']);
    checkRoles(role?.grantedBy, ['roles', name, 'grantedBy']);
  }
  for (const { route, at } of listRoutes(draft)) {
    checkPermissions(route.permissions, [...at, 'permissions']);
    checkRoles(route.roles, [...at, 'roles']);
  }
}

export function checkNewDeviceRoles(context: CheckContext): void {
  const roles = context.draft.signIn?.verifyNewDevices;
  if (Array.isArray(roles)) nameChecker('role', context)(roles, ['signIn', 'verifyNewDevices']);
}

export function checkAdminPermissions({ draft, findings }: CheckContext): void {
  if (!draft.roles?.[ADMIN_ROLE]?.permissions?.length) return;
  findings.warn(
    ['roles', ADMIN_ROLE, 'permissions'],
    `${ADMIN_ROLE} has every permission, whatever is listed here`,
    'remove the list, or give a narrower role another name',
  );
}
