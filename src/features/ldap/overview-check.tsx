import { isGlobalAdmin } from '../../core/policy/administration.js';
import { NameList } from '../../ui/console/name-list.js';
import type { Concern, OverviewCheck } from '../../ui/feature-ui.js';
import { loadDiagnose } from './console-page.js';
import type { DirectoryReport } from './diagnose.js';
import { t } from './messages.js';

export const directoriesCheck: OverviewCheck = {
  order: 50,
  label: t('ldap.title'),
  path: '/console/directories',
  isHealth: true,
  isRemote: true,
  offered: ({ directories }) => Object.keys(directories).length > 0,
  isVisibleTo: isGlobalAdmin,
  findConcerns: async ({ services }) =>
    (await (await loadDiagnose()).diagnoseDirectories(services)).flatMap(concernsOf),
};

function concernsOf({ name, servers, missingGroups }: DirectoryReport): Concern[] {
  const concerns: Concern[] = [];
  const failing = servers.filter(({ problem }) => problem);
  if (failing.length > 0) {
    concerns.push({
      title: t(failing.length === servers.length ? 'ldap.concern.down' : 'ldap.concern.serverDown', { name }),
      detail: (
        <NameList
          items={failing.map(({ url, problem = '' }) => (
            <code>{`${url}: ${problem}`}</code>
          ))}
        />
      ),
    });
  }
  if (missingGroups.length > 0)
    concerns.push({
      title: t('ldap.missingGroups'),
      detail: <NameList items={missingGroups.map((group) => `${group} (${name})`)} />,
    });
  return concerns;
}
