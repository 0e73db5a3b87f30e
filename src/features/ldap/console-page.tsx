import { lazyModule } from '../../base/lazy-module.js';
import { requireGlobalAdmin } from '../../core/policy/administration.js';
import { Field } from '../../ui/components/form.js';
import { Badge, Badges, Facts, Panel } from '../../ui/components/parts.js';
import { Shell } from '../../ui/components/shell.js';
import { Table } from '../../ui/console/listing.js';
import { signedInPage } from '../../ui/page.js';
import type * as Diagnose from './diagnose.js';
import { t } from './messages.js';

export const loadDiagnose = lazyModule<typeof Diagnose>('./diagnose.js', import.meta);

const VERDICTS = {
  allowed: t('ldap.verdict.allowed'),
  not_allowed: t('ldap.verdict.not_allowed'),
  disabled: t('ldap.verdict.disabled'),
  taken: t('ldap.verdict.taken'),
  ambiguous: t('ldap.verdict.ambiguous'),
};

export const directoriesPage = signedInPage({
  path: '/console/directories',
  async show(call) {
    requireGlobalAdmin(call.principal);
    const typed = call.text('user')?.trim();
    const reports = await (await loadDiagnose()).diagnoseDirectories(call.services, typed);
    return (
      <Shell title={t('ldap.title')} lead={t('ldap.lead')}>
        {reports.length > 0 ? (
          <Panel title={t('ldap.lookUp.title')} lead={t('ldap.lookUp.lead')}>
            <form class="filters">
              <Field name="user" label={t('ldap.lookUp.name')} value={typed} required />
              <button class="button primary">{t('ldap.lookUp.submit')}</button>
            </form>
          </Panel>
        ) : (
          <Panel title={t('ldap.empty.title')}>
            <p>{t('ldap.empty.lead', { setting: <code>directories</code> })}</p>
          </Panel>
        )}
        {reports.map((report) => (
          <DirectoryPanel {...report} />
        ))}
      </Shell>
    );
  },
});

function DirectoryPanel({ name, servers, missingGroups, entries }: Diagnose.DirectoryReport) {
  return (
    <Panel title={name}>
      <Table
        items={servers}
        columns={[
          [t('ldap.server'), ({ url }) => <code>{url}</code>],
          [
            t('ldap.state'),
            ({ problem }) => (
              <>
                <Badge tone={problem ? 'bad' : 'good'}>{t(problem ? 'ldap.failing' : 'ldap.working')}</Badge>{' '}
                {problem && <code>{problem}</code>}
              </>
            ),
          ],
        ]}
      />
      {missingGroups.length > 0 && (
        <Facts of={[[t('ldap.missingGroups'), <Badges items={missingGroups} />]]} />
      )}
      {entries?.length === 0 && <p class="empty">{t('ldap.lookUp.none')}</p>}
      {entries?.map((entry) => (
        <EntryFacts {...entry} />
      ))}
    </Panel>
  );
}

function EntryFacts({ dn, username, email, name, groups, roles, verdict }: Diagnose.EntryReport) {
  return (
    <div class="stack">
      <p>
        <Badge tone={verdict === 'allowed' ? 'good' : 'bad'}>{VERDICTS[verdict]}</Badge>
      </p>
      <Facts
        of={[
          [t('ldap.entry.dn'), <code>{dn}</code>],
          [t('ldap.entry.username'), username],
          [t('ldap.entry.email'), email],
          [t('ldap.entry.name'), name],
          [t('ldap.entry.groups'), <Badges items={groups} />],
          [t('ldap.entry.roles'), <Badges items={roles} />],
        ]}
      />
    </div>
  );
}
