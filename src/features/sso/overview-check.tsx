import { isGlobalAdmin } from '../../core/policy/administration.js';
import type { OverviewCheck } from '../../ui/feature-ui.js';
import { t } from './messages.js';
import { oidcClients } from './oidc-client.js';

export const providersCheck: OverviewCheck = {
  order: 40,
  label: t('sso.console.title'),
  path: '/console/providers',
  isHealth: true,
  isRemote: true,
  offered: ({ providers }) => Object.keys(providers).length > 0,
  isVisibleTo: isGlobalAdmin,
  async findConcerns({ services }) {
    const concerns = [...oidcClients(services).values()].map(async (client) => {
      const cause = await client.findOutage();
      if (cause === undefined) return [];
      return { title: t('sso.console.down', { provider: client.label }), detail: <code>{cause}</code> };
    });
    return (await Promise.all(concerns)).flat();
  },
};
