import { Refusal } from '../../base/errors.js';
import { signedInPage, type Page } from '../page.js';
import { sectionsFor } from '../sections.js';
import { auditPage } from './audit.js';
import { providersPage } from './providers.js';
import { rolesPage } from './roles.js';
import { routesPage } from './routes.js';
import { tenantPages } from './tenant.js';
import { tenantListPages } from './tenants.js';
import type { ConsoleTools } from './tools.js';
import { userActionPages } from './user-actions.js';
import { userPage } from './user.js';
import { userListPages } from './users.js';

const frontPage = signedInPage({
  path: '/console',
  show(call) {
    const [first] = sectionsFor(call.caller);
    if (!first) throw new Refusal('FORBIDDEN', { message: 'The console is for administrators.' });
    return call.goTo(first.path);
  },
});

export const consolePages = (tools: ConsoleTools): Page[] => [
  frontPage,
  ...userListPages,
  userPage,
  ...userActionPages,
  ...tenantListPages,
  ...tenantPages,
  rolesPage,
  auditPage,
  routesPage(tools),
  providersPage,
];
