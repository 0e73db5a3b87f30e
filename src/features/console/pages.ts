import { GatewayError } from '../../base/errors.js';
import { signedInPage, type Page } from '../../ui/page.js';
import { sectionsFor } from '../../ui/sections.js';
import { routesPage } from './routes-page.js';
import { explain } from '../../proxy/explain.js';
import { probeUpstream } from './probe-upstream.js';

const frontPage = signedInPage({
  path: '/console',
  show(call) {
    const [first] = sectionsFor(call.principal);
    if (!first) throw new GatewayError('FORBIDDEN', { message: 'The console is for administrators.' });
    return call.goTo(first.path);
  },
});

export const consolePages: Page[] = [frontPage, routesPage({ explain, probe: probeUpstream })];
