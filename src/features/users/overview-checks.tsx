import { nameOf } from '../../core/events/describe.js';
import { MAX_LISTED_NAMES, NameList } from '../../ui/console/name-list.js';
import { withAnyPermission } from '../../ui/console/sections.js';
import { userPath } from '../../ui/console/user-path.js';
import type { OverviewCheck } from '../../ui/feature-ui.js';
import { t } from './messages.js';
import { findUnprotectedAdmins, lacksSecondFactor } from './unprotected-admins.js';

export const ownFactorCheck: OverviewCheck = {
  order: 90,
  label: t('heading.account'),
  path: '/account#signing-in',
  isVisibleTo: () => true,
  findConcerns: async ({ services, principal }) =>
    (await lacksSecondFactor(services, principal))
      ? [{ title: t('users.concern.ownFactor'), detail: t('users.concern.ownFactor.lead') }]
      : [],
};

export const adminFactorsCheck: OverviewCheck = {
  order: 100,
  label: t('users.title'),
  path: '/console/users',
  isVisibleTo: withAnyPermission('users.read'),
  async findConcerns(call, signal) {
    const admins = await findUnprotectedAdmins(call.services, call.principal, {
      limit: MAX_LISTED_NAMES + 1,
      signal,
    });
    if (admins.length === 0) return [];
    const links = admins.map((admin) => <a href={call.url(userPath(admin.id))}>{nameOf(admin)}</a>);
    const detail = (
      <>
        {t('users.concern.adminFactors.lead')}
        <NameList items={links} />
      </>
    );
    return [{ title: t('users.concern.adminFactors'), detail }];
  },
};
