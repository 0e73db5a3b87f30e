import { findTenantNames } from '../../../core/users/tenant-table.js';
import { Action, Confirm, Created, LastUse, Panel, Row } from '../../../ui/components/parts.js';
import { findItemFromPath } from '../../../ui/item-from-path.js';
import { signedInPage } from '../../../ui/page.js';
import type { SignedInCall } from '../../../ui/page-call.js';
import { listConnectedApps, removeConnectedApp } from '../grants/connected-apps.js';
import { isProvider } from '../issuer.js';
import { t } from '../messages.js';
import { notices } from '../notices.js';

export async function connectedAppsPanel(call: SignedInCall) {
  const { config, database } = call.services;
  if (!isProvider(config)) return null;
  const apps = await listConnectedApps(call.services, call.principal);
  const tenants = config.accounts.memberships ? apps.flatMap(({ tenant }) => tenant ?? []) : [];
  const tenantNames = await database.read((db) => findTenantNames(db, tenants));
  return (
    <Panel title={t('oauth.apps.title')} lead={t(apps.length > 0 ? 'oauth.apps.lead' : 'oauth.apps.empty')}>
      {apps.length > 0 && (
        <ul class="rows">
          {apps.map(({ id, name, selfRegistered, tenant, scopes, resources, createdAt, lastUsedAt }) => {
            const facts = [
              tenantNames.get(tenant ?? ''),
              selfRegistered && t('oauth.clients.selfRegistered'),
              ...resources,
              scopes.includes('offline_access') && t('oauth.apps.offline'),
            ].filter(Boolean);
            const lead = (
              <>
                {facts.map((fact) => (
                  <>
                    <bdi>{fact}</bdi> ·{' '}
                  </>
                ))}
                <Created at={createdAt} /> · <LastUse at={lastUsedAt} />
              </>
            );
            return (
              <Row title={<bdi>{name}</bdi>} lead={lead}>
                <Action
                  href={call.url(`/account/connected-apps/${id}/remove`)}
                  label={t('common.remove')}
                  ariaLabel={t('oauth.apps.removeNamed', { name })}
                  danger
                />
              </Row>
            );
          })}
        </ul>
      )}
    </Panel>
  );
}

export const removeAppPage = signedInPage({
  path: '/account/connected-apps/:id/remove',
  async show(call) {
    const { name, createdAt, lastUsedAt } = findItemFromPath(
      call,
      await listConnectedApps(call.services, call.principal),
      'app',
    );
    return (
      <Confirm
        title={t('oauth.apps.remove.title')}
        lead={t('oauth.apps.remove.lead', { name })}
        label={t('common.remove')}
        cancel={call.url('/account')}
      >
        <p class="muted">
          <Created at={createdAt} /> · <LastUse at={lastUsedAt} />
        </p>
      </Confirm>
    );
  },
  async submit(call) {
    await removeConnectedApp(call.services, call.principal, call.param('id'));
    return call.goTo('/account', { done: notices['app-removed'] });
  },
});
