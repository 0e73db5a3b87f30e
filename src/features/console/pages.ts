import { GatewayError } from '../../base/errors.js';
import { visibleSections } from '../../ui/console/sections.js';
import { signedInPage, type Page } from '../../ui/page.js';
import { routesPage } from './routes-page.js';

const frontPage = signedInPage({
  path: '/console',
  show(call) {
    const [first] = visibleSections(call, call.principal);
    if (!first) throw new GatewayError('FORBIDDEN', { message: 'The console is for administrators.' });
    return call.goTo(first.path);
  },
});

export const consolePages: Page[] = [frontPage, routesPage];
