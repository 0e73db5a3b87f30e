import { checkHealth } from '../../core/check-health.js';
import { isGlobalAdmin } from '../../core/policy/administration.js';
import { NameList } from '../../ui/console/name-list.js';
import type { OverviewCheck } from '../../ui/feature-ui.js';
import { t } from './messages.js';
import { probeUpstreams } from './probe-upstream.js';

const STORE_NAMES = [
  ['database', t('console.stores.database')],
  ['sessions', t('console.stores.sessions')],
] as const;

export const storesCheck: OverviewCheck = {
  order: 10,
  label: t('console.stores.title'),
  path: '/health/ready',
  isHealth: true,
  isVisibleTo: isGlobalAdmin,
  async findConcerns({ services }) {
    const { stores } = await checkHealth(services);
    return STORE_NAMES.filter(([store]) => stores[store] !== 'ok').map(([store, name]) => ({
      title: t(stores[store] === 'unwritable' ? 'console.stores.unwritable' : 'console.stores.down', {
        name,
      }),
      detail: t('console.stores.lead'),
    }));
  },
};

export const upstreamsCheck: OverviewCheck = {
  order: 20,
  label: t('console.upstreams.title'),
  path: '/console/routes#upstreams',
  isHealth: true,
  offered: ({ upstreams }) => Object.keys(upstreams).length > 0,
  isVisibleTo: isGlobalAdmin,
  async findConcerns({ context }) {
    const down = (await probeUpstreams(context.runtime.config)).filter(({ reach }) => !reach.up);
    if (down.length === 0) return [];
    const title = t('console.upstreams.someDown', { count: down.length });
    return [{ title, detail: <NameList items={down.map(({ name, url }) => `${name} (${url})`)} /> }];
  },
};
