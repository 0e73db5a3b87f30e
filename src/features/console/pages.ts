import { GatewayError } from '../../base/errors.js';
import { signedInPage, type Page } from '../../ui/page.js';
import { sectionsFor } from '../../ui/sections.js';
import { auditPage } from '../audit/pages.js';
import { providersPage } from '../sso/console-page.js';
import { rolesPage } from '../users/roles-page.js';
import { routesPage } from './routes-page.js';
import { tenantPages } from '../tenants/tenant-pages.js';
import { tenantListPages } from '../tenants/list-pages.js';
import type { ConsoleTools } from './tools.js';
import { userActionPages } from '../users/action-pages.js';
import { userPage } from '../users/user-page.js';
import { userListPages } from '../users/list-pages.js';

const frontPage = signedInPage({
  path: '/console',
  show(call) {
    const [first] = sectionsFor(call.principal);
    if (!first) throw new GatewayError('FORBIDDEN', { message: 'The console is for administrators.' });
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
