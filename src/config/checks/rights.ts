import { ADMIN_ROLE, BUILT_IN_PERMISSIONS } from '../config.js';
import { quote, type Path } from '../problems.js';
import { didYouMean } from '../suggest.js';
import { asList } from '../values/basic.js';
import { routesOf, type CheckContext } from './check.js';

/** Every role that is named must be declared, and with a catalogue every permission too. */
export function checkRights({ draft, findings }: CheckContext): void {
  const checker = (kind: string, declared: object | undefined, builtIn: string[]) => {
    const known = new Set([...Object.keys(declared ?? {}), ...builtIn]);
    return (names: (string | undefined)[] | undefined, at: Path) => {
      for (const [index, name] of (names ?? []).entries()) {
        if (!declared || name === undefined || known.has(name)) continue;
        const fix = didYouMean(name, known, `declare it under the top-level \`${kind}s\``);
        findings.error([...at, index], `there is no ${kind} named ${quote(name)}`, fix);
      }
    };
  };
  const checkRoles = checker('role', draft.roles, [ADMIN_ROLE]);
  const checkPermissions = checker('permission', draft.permissions, Object.keys(BUILT_IN_PERMISSIONS));

  for (const [name, permission] of Object.entries(draft.permissions ?? {})) {
    checkPermissions(permission?.implies, ['permissions', name, 'implies']);
  }
  for (const [name, role] of Object.entries(draft.roles ?? {})) {
    checkPermissions(role?.permissions, ['roles', name, 'permissions']);
    checkRoles(role?.grantedBy, ['roles', name, 'grantedBy']);
  }
  for (const { route, at } of routesOf(draft)) {
    checkPermissions(route.permissions, [...at, 'permissions']);
    checkRoles(route.roles, [...at, 'roles']);
  }
  const { registration, verifyNewDevices } = draft.signIn ?? {};
  checkRoles(registration?.roles, ['signIn', 'registration', 'roles']);
  if (Array.isArray(verifyNewDevices)) checkRoles(verifyNewDevices, ['signIn', 'verifyNewDevices']);
  for (const [name, provider] of Object.entries(draft.providers ?? {})) {
    const at = ['providers', name, 'roles'];
    checkRoles(provider?.roles?.default, [...at, 'default']);
    for (const [group, roles] of Object.entries(provider?.roles?.map ?? {}))
      checkRoles(asList(roles), [...at, 'map', group]);
  }
  if (registration?.roles?.includes(ADMIN_ROLE)) {
    findings.error(
      ['signIn', 'registration', 'roles'],
      `anyone could register as ${ADMIN_ROLE}`,
      'remove that role',
    );
  }

  if (draft.roles?.[ADMIN_ROLE]?.permissions?.length) {
    findings.warn(
      ['roles', ADMIN_ROLE, 'permissions'],
      `${ADMIN_ROLE} has every permission, whatever is listed here`,
      'remove the list, or give a narrower role another name',
    );
  }
}
