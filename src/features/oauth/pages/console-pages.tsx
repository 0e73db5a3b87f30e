import { paginate } from '../../../core/paging.js';
import { Action, Badges, Confirm, Created } from '../../../ui/components/parts.js';
import { Shell } from '../../../ui/components/shell.js';
import { Pager, parsePageQuery, SearchForm, Table, type Column } from '../../../ui/console/listing.js';
import { findItemFromPath } from '../../../ui/item-from-path.js';
import { signedInPage } from '../../../ui/page.js';
import type { PageCall } from '../../../ui/page-call.js';
import { listClients, removeClient, searchableText, type ClientView } from '../clients/manage.js';
import { isProvider, issuerPath } from '../issuer.js';
import { t } from '../messages.js';
import { notices } from '../notices.js';

const columns = (call: PageCall): Column<ClientView>[] => [
  [
    t('field.name'),
    ({ id, name }) => (
      <>
        <bdi>{name}</bdi>
        {id !== name && (
          <div>
            <code>{id}</code>
          </div>
        )}
      </>
    ),
  ],
  [
    t('oauth.clients.kind'),
    (client) => t(client.public ? 'oauth.clients.public' : 'oauth.clients.confidential'),
  ],
  [t('oauth.clients.grants'), ({ grants }) => <Badges items={grants} />],
  [t('oauth.clients.redirectUris'), ({ redirectUris }) => redirectUris.map((uri) => <div>{uri}</div>)],
  [t('oauth.clients.users'), ({ users }) => users],
  [
    t('oauth.clients.source'),
    ({ id, name, registeredAt }) =>
      registeredAt === null ? (
        t('oauth.clients.inConfig')
      ) : (
        <>
          <div>{t('oauth.clients.selfRegistered')}</div>
          <div class="hint">
            <Created at={registeredAt} />
          </div>
          <Action
            href={call.url(`/console/clients/${id}/remove`)}
            label={t('common.remove')}
            ariaLabel={t('oauth.apps.removeNamed', { name })}
            danger
          />
        </>
      ),
  ],
];

export const clientPages = [
  signedInPage({
    path: '/console/clients',
    async show(call) {
      const { config } = call.services;
      const clients = await listClients(call.services, call.principal);
      const query = parsePageQuery(call);
      const page = paginate(clients, query, searchableText);
      const lead = isProvider(config)
        ? t('oauth.clients.lead', { issuer: <code>{call.site.origin + issuerPath(config)}</code> })
        : t('oauth.clients.leadOff', { setting: <code>clients</code> });
      return (
        <Shell title={t('oauth.clients.title')} lead={lead}>
          <section class="panel">
            <SearchForm label={t('oauth.clients.search')} search={query.search} />
            <Table
              items={page.items}
              columns={columns(call)}
              empty={query.search ? undefined : t('oauth.clients.empty')}
            />
            <Pager of={page} query={{ search: query.search }} />
          </section>
        </Shell>
      );
    },
  }),

  signedInPage({
    path: '/console/clients/:id/remove',
    async show(call) {
      const { name } = findItemFromPath(call, await listClients(call.services, call.principal), 'client');
      return (
        <Confirm
          title={t('oauth.clients.remove.title')}
          lead={t('oauth.clients.remove.lead', { name })}
          label={t('common.remove')}
          cancel={call.url('/console/clients')}
        />
      );
    },
    async submit(call) {
      await removeClient(call.services, call.principal, call.param('id'));
      return call.goTo('/console/clients', { done: notices['client-removed'] });
    },
  }),
];
