import type { CheckContext } from '../../config/checks/check.js';
import { nameChecker } from '../../config/checks/roles.js';
import { ADMIN_ROLE } from '../../config/config.js';
import type { FeatureSettings } from '../../config/feature-settings.js';
import { list, mapping } from '../../config/values/containers.js';
import { roleName } from '../../config/values/names.js';

const ROLES_PATH = ['signIn', 'registration', 'roles'];

const schema = mapping({ roles: list(roleName) }).optional();

declare module '../../config/schema.js' {
  interface FeatureSignInKeys {
    registration: typeof schema;
  }
}

export const settings: FeatureSettings = {
  section: 'signIn',
  key: 'registration',
  after: 'phoneRegion',
  schema,
  checks: [
    { after: 'declaredNames', run: checkRoleNames },
    { after: 'adminPermissions', run: checkAdminIsNotOffered },
  ],
  selfServiceRoles: ({ signIn }) =>
    (signIn?.registration?.roles ?? []).map((role, index) => ({ role, at: [...ROLES_PATH, index] })),
};

function checkRoleNames(context: CheckContext): void {
  nameChecker('role', context)(context.draft.signIn?.registration?.roles, ROLES_PATH);
}

function checkAdminIsNotOffered({ draft, findings }: CheckContext): void {
  if (draft.signIn?.registration?.roles?.includes(ADMIN_ROLE))
    findings.error(ROLES_PATH, `anyone could register as ${ADMIN_ROLE}`, 'remove that role');
}
