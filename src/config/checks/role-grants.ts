import { ADMIN_ROLE } from '../config.js';
import { quote } from '../problems.js';
import { routesOf, type CheckContext } from './check.js';
import { withImplied } from './overlaps.js';

export function checkRoleGrants(context: CheckContext): void {
  checkSelfServiceRoles(context);
  warnOfOpenRouteRoles(context);
}

function checkSelfServiceRoles({ draft, findings, selfServiceRoles }: CheckContext): void {
  for (const { role, at } of selfServiceRoles) {
    if (role === undefined || draft.roles?.[role]?.grantedBy === undefined) continue;
    findings.error(
      at,
      `anyone could register as ${quote(role)}, which has \`grantedBy\``,
      'offer another role, or remove its `grantedBy`',
    );
  }
}

/** Whoever manages users can give any role whose permissions they have, and then sign in as the user who has it. */
function warnOfOpenRouteRoles({ draft, findings, selfServiceRoles }: CheckContext): void {
  const permissionsOf = (role: string) => withImplied(draft.roles?.[role]?.permissions, draft);
  const openToAnyone = new Set(selfServiceRoles.map(({ role }) => role));
  const warned = new Set<string>();

  for (const { route } of routesOf(draft)) {
    const keptOut = Object.keys(draft.roles ?? {}).filter(
      (role) => role !== ADMIN_ROLE && !route.roles?.includes(role),
    );
    const manager = keptOut.find((role) => permissionsOf(role).has('users.manage'));
    if (manager === undefined) continue;
    // One user can hold several of these roles.
    const withinReach = new Set(keptOut.flatMap((role) => [...permissionsOf(role)]));

    for (const role of route.roles ?? []) {
      if (role === undefined || role === ADMIN_ROLE || warned.has(role) || openToAnyone.has(role)) continue;
      const declared = draft.roles?.[role];
      if (!declared || declared.grantedBy || ![...permissionsOf(role)].every((each) => withinReach.has(each)))
        continue;
      warned.add(role);
      findings.warn(
        ['roles', role],
        `the route ${route.host ?? ''}${route.path ?? ''} admits this role and not ${quote(manager)}, whose holders can give it to a user of their own`,
        `add \`grantedBy: [${ADMIN_ROLE}]\`, or list there the roles that may give it`,
      );
    }
  }
}
