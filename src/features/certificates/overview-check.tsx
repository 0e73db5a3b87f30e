import { DAY } from '../../base/clock.js';
import { isGlobalAdmin } from '../../core/policy/administration.js';
import { NameList } from '../../ui/console/name-list.js';
import type { OverviewCheck } from '../../ui/feature-ui.js';
import { listCertificates, type CertificateView } from './list.js';
import { t } from './messages.js';

/** Only a file is reported for being near its end. An ordered certificate is reported if its renewal fails. */
const WARNING_DAYS = 14;

const TITLES = {
  expired: t('certificates.concern.expired'),
  failing: t('certificates.concern.failing'),
  pending: t('certificates.concern.pending'),
  expiring: t('certificates.concern.expiring', { days: WARNING_DAYS }),
};

function kindOfConcern({ state, source, expiresAt }: CertificateView, now: number) {
  if (state !== 'ok') return state;
  const isNearEnd = source === 'file' && Date.parse(expiresAt ?? '') < now + WARNING_DAYS * DAY;
  return isNearEnd ? 'expiring' : undefined;
}

export const certificatesCheck: OverviewCheck = {
  order: 30,
  label: t('certificates.title'),
  path: '/console/certificates',
  isHealth: true,
  offered: ({ tls }) => tls !== undefined,
  isVisibleTo: isGlobalAdmin,
  async findConcerns({ services, principal }) {
    const certificates = await listCertificates(services, principal);
    return Object.entries(TITLES).flatMap(([kind, title]) => {
      const found = certificates.filter((each) => kindOfConcern(each, services.clock.now()) === kind);
      return found.length > 0
        ? { title, detail: <NameList items={found.flatMap(({ hosts }) => hosts)} /> }
        : [];
    });
  },
};
