import { createUser } from '../../core/users/create-user.js';
import { listUsers } from '../../core/users/find-users.js';
import { parseInput } from '../../core/input.js';
import { userInput } from '../../core/users/user-input.js';
import { hasPermission } from '../../core/policy/access.js';
import type { User } from '../../core/policy/identity.js';
import { signedInPage } from '../../ui/page.js';
import { Form, NewPasswordField, postedOptionalPassword, Submit } from '../../ui/components/form.js';
import { Roles, Status } from '../../ui/components/profile.js';
import { Shell } from '../../ui/components/shell.js';
import { count, displayName } from '../../ui/components/words.js';
import { pageQueryOf, Pager, SearchForm, Table } from '../../ui/console/listing.js';
import { userPath } from './page-paths.js';
import { postedProfile } from './posted-profile.js';
import { ProfileFields } from './user-form.js';
import { tenantsToOffer, withCheckedTenant } from './user-tenant.js';
import { notices } from './notices.js';

export const userListPages = [
  signedInPage({
    path: '/console/users',
    async show(call) {
      const { services, principal } = call;
      const query = pageQueryOf(call);
      const { search } = query;
      const found = await listUsers(services, principal, query);
      return (
        <Shell
          title="Users"
          lead={`${count(found.total, 'user')}${search ? ' found' : ''}`}
          actions={
            hasPermission(principal.user, 'users.manage') && (
              <a class="button primary" href={call.url('/console/users/new')}>
                New user
              </a>
            )
          }
        >
          <div class="panel">
            <SearchForm label="Name, e-mail or phone" search={search} />
            <Table<User>
              items={found.items}
              empty={search ? undefined : 'There are no users yet.'}
              columns={{
                User: (user) => (
                  <>
                    <a href={call.url(userPath(user.id))}>{displayName(user)}</a>
                    {user.name && <span class="hint">{user.username}</span>}
                  </>
                ),
                Contact: (user) => user.email ?? user.phone,
                Roles: (user) => <Roles user={user} />,
                ...(found.items.some((user) => user.tenant) && { Tenant: (user) => user.tenant }),
                Status: (user) => <Status user={user} />,
              }}
            />
            <Pager of={found} query={{ search }} />
          </div>
        </Shell>
      );
    },
  }),

  signedInPage({
    path: '/console/users/new',
    permission: 'users.manage',
    show: async (call) => (
      <Shell
        narrow
        title="New user"
        lead="A user needs a username, an e-mail address or a phone number."
        back={{ to: call.url('/console/users'), label: 'Users' }}
      >
        <div class="panel">
          <Form>
            <ProfileFields call={call} tenants={await tenantsToOffer(call)}>
              <NewPasswordField name="password" label="Password" required={false} />
            </ProfileFields>
            <Submit label="Create user" cancel={call.url('/console/users')} />
          </Form>
        </div>
      </Shell>
    ),
    async submit(call) {
      const password = postedOptionalPassword(call, 'password');
      const input = await withCheckedTenant(
        call,
        parseInput(userInput, { ...postedProfile(call), password }),
      );
      const { id } = await createUser(call.services, call.principal, input);
      return call.goTo(userPath(id), { done: notices['user-created'] });
    },
  }),
];
