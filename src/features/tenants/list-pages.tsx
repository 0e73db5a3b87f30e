import { parseInput } from '../../core/input.js';
import { tenantRestriction } from '../../core/policy/principal.js';
import { Field, Form, Submit } from '../../ui/components/form.js';
import { Shell } from '../../ui/components/shell.js';
import { Pager, parsePageQuery, SearchForm, Table } from '../../ui/console/listing.js';
import { signedInPage } from '../../ui/page.js';
import { createTenant, listTenants, newTenantInput } from './manage.js';
import { t } from './messages.js';
import { notices } from './notices.js';

export const tenantListPages = [
  signedInPage({
    path: '/console/tenants',
    async show(call) {
      const query = parsePageQuery(call);
      const { search } = query;
      const found = await listTenants(call.services, call.principal, query);
      return (
        <Shell
          title={t('tenants.title')}
          lead={t('tenants.list.lead')}
          actions={
            tenantRestriction(call.principal) === undefined && (
              <a class="button primary" href={call.url('/console/tenants/new')}>
                {t('tenants.new.title')}
              </a>
            )
          }
        >
          <div class="panel">
            <SearchForm label={t('tenants.list.search')} search={search} />
            <Table
              items={found.items}
              empty={search ? undefined : t('tenants.list.empty')}
              columns={[
                [
                  t('field.tenant'),
                  ({ id, name }) => <a href={call.url('/console/tenants/edit', { id })}>{name}</a>,
                ],
                [t('field.id'), ({ id }) => <code>{id}</code>],
                [t('field.joinToken'), ({ joinToken }) => <code>{joinToken}</code>],
              ]}
            />
            <Pager of={found} query={{ search }} />
          </div>
        </Shell>
      );
    },
  }),

  signedInPage({
    path: '/console/tenants/new',
    permission: 'tenants.manage',
    show: (call) => (
      <Shell
        narrow
        title={t('tenants.new.title')}
        back={{ to: call.url('/console/tenants'), label: t('tenants.title') }}
      >
        <div class="panel">
          <Form>
            <Field name="name" label={t('field.name')} required />
            <Field name="id" label={t('field.id')} hint={t('tenants.new.idHint')} optional />
            <Submit label={t('tenants.new.submit')} cancel={call.url('/console/tenants')} />
          </Form>
        </div>
      </Shell>
    ),
    async submit(call) {
      const input = parseInput(newTenantInput, call.filled('name', 'id'));
      const { id } = await createTenant(call.services, call.principal, input);
      return call.goTo('/console/tenants/edit', { id, done: notices['tenant-created'] });
    },
  }),
];
