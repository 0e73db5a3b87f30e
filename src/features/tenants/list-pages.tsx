import { tenantOf } from '../../core/policy/principal.js';
import { parseInput } from '../../core/input.js';
import { createTenant, listTenants, newTenantInput } from './manage.js';
import { signedInPage } from '../../ui/page.js';
import { Field, Form, Submit } from '../../ui/components/form.js';
import { Shell } from '../../ui/components/shell.js';
import { pageQueryOf, Pager, SearchForm, Table } from '../../ui/console/listing.js';
import { notices } from './notices.js';

export const tenantListPages = [
  signedInPage({
    path: '/console/tenants',
    async show(call) {
      const query = pageQueryOf(call);
      const { search } = query;
      const found = await listTenants(call.services, call.principal, query);
      return (
        <Shell
          title="Tenants"
          lead="Organisations whose administrators see only their own users."
          actions={
            tenantOf(call.principal) === undefined && (
              <a class="button primary" href={call.url('/console/tenants/new')}>
                New tenant
              </a>
            )
          }
        >
          <div class="panel">
            <SearchForm label="Name or ID" search={search} />
            <Table
              items={found.items}
              empty={search ? undefined : 'There are no tenants yet.'}
              columns={{
                Tenant: ({ id, name }) => <a href={call.url('/console/tenants/edit', { id })}>{name}</a>,
                ID: ({ id }) => <code>{id}</code>,
                'Join token': ({ joinToken }) => <code>{joinToken}</code>,
              }}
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
      <Shell narrow title="New tenant" back={{ to: call.url('/console/tenants'), label: 'Tenants' }}>
        <div class="panel">
          <Form>
            <Field name="name" label="Name" required />
            <Field
              name="id"
              label="ID"
              hint="What routes and upstreams go by. It cannot be changed."
              optional
            />
            <Submit label="Create tenant" cancel={call.url('/console/tenants')} />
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
