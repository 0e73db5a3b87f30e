// The console's lists: a tenant's members, and a user's memberships.
import { hasPermission } from '../../core/policy/access.js';
import { mayGrant } from '../../core/policy/grants.js';
import type { User } from '../../core/policy/identity.js';
import { ROOT_ID } from '../../core/users/account.js';
import type { Tenant } from '../../core/users/tenant-table.js';
import { requireVisibleTenant } from '../../core/users/visible-tenant.js';
import { displayName } from '../../ui/components/format.js';
import { Action, Panel, Row } from '../../ui/components/parts.js';
import { Roles, Status } from '../../ui/components/profile.js';
import { Shell } from '../../ui/components/shell.js';
import { Pager, parsePageQuery, SearchForm, Table } from '../../ui/console/listing.js';
import { userPath } from '../../ui/console/user-path.js';
import type { ShownUser } from '../../ui/feature-ui.js';
import { signedInPage } from '../../ui/page.js';
import { nonEmptyText, type SignedInCall } from '../../ui/page-call.js';
import { listMembers, listMembershipsOfUser } from './members.js';
import { t } from './messages.js';
import { offersMemberships } from './offered.js';

export const MEMBERS_PATH = '/console/tenants/members';

const mayAddMembers = ({ principal }: SignedInCall) =>
  principal.reach.allTenants && hasPermission(principal.user, 'users.manage');

interface MemberActionsProps {
  call: SignedInCall;
  member: { tenant: string; user: string };
  roles: string[];
  /** Tells the rows of a list apart, for someone who hears the links one after another. */
  name: string;
}

function MemberActions({ call, member, roles, name }: MemberActionsProps) {
  const { services, principal } = call;
  if (!hasPermission(principal.user, 'users.manage')) return null;
  if (member.user !== principal.user.id && !roles.every((role) => mayGrant(services, principal, role)))
    return null;
  return (
    <div class="buttons">
      <Action
        href={call.url(`${MEMBERS_PATH}/roles`, member)}
        label={t('memberships.roles.button')}
        ariaLabel={t('memberships.roles.buttonNamed', { name })}
      />
      <Action
        href={call.url(`${MEMBERS_PATH}/remove`, member)}
        label={t('common.remove')}
        ariaLabel={t('memberships.remove.buttonNamed', { name })}
        danger
      />
    </div>
  );
}

export async function membershipsPanel(call: SignedInCall, { user }: ShownUser) {
  if (!offersMemberships(call.services.config) || user.id === ROOT_ID) return <></>;
  const memberships = await listMembershipsOfUser(call.services, call.principal, user.id);
  return (
    <Panel
      title={t('memberships.title')}
      actions={
        mayAddMembers(call) && (
          <Action
            href={call.url(`${MEMBERS_PATH}/add`, { user: user.id })}
            label={t('memberships.add.toTenant')}
          />
        )
      }
    >
      {memberships.length > 0 && (
        <ul class="rows">
          {memberships.map(({ id, name, roles }) => (
            <Row
              title={<a href={call.url(MEMBERS_PATH, { tenant: id })}>{name}</a>}
              lead={roles.length > 0 ? <Roles user={{ roles }} /> : t('memberships.noRoles')}
            >
              <MemberActions call={call} member={{ tenant: id, user: user.id }} roles={roles} name={name} />
            </Row>
          ))}
        </ul>
      )}
    </Panel>
  );
}

export async function membersPanel(call: SignedInCall, { id }: Tenant) {
  const { services, principal } = call;
  if (!hasPermission(principal.user, 'users.read')) return <></>;
  const list = offersMemberships(services.config) ? MEMBERS_PATH : '/console/users';
  const { total } = await listMembers(services, principal, id, { page: 1, pageSize: 1, search: '' });
  return (
    <Panel
      title={t('memberships.members.panelTitle')}
      lead={t('memberships.members.total', { count: total })}
      actions={<Action href={call.url(list, { tenant: id })} label={t('memberships.members.see')} />}
    />
  );
}

export const memberListPage = signedInPage({
  path: MEMBERS_PATH,
  offered: offersMemberships,
  async show(call) {
    const { services, principal } = call;
    const tenant = nonEmptyText(call.query.tenant) ?? '';
    const { name } = await services.database.read((db) =>
      requireVisibleTenant(db, principal, tenant, 'users.read'),
    );
    const query = parsePageQuery(call);
    const { search } = query;
    const found = await listMembers(services, principal, tenant, query);
    return (
      <Shell
        title={t('memberships.members.title', { name })}
        lead={t('memberships.members.total', { count: found.total })}
        back={
          hasPermission(principal.user, 'tenants.manage')
            ? { to: call.url('/console/tenants/edit', { id: tenant }), label: name }
            : undefined
        }
        actions={
          mayAddMembers(call) && (
            <a class="button primary" href={call.url(`${MEMBERS_PATH}/add`, { tenant })}>
              {t('memberships.add.title')}
            </a>
          )
        }
      >
        <div class="panel">
          <SearchForm label={t('memberships.members.search')} search={search} hidden={{ tenant }} />
          <Table<User>
            items={found.items}
            empty={search ? undefined : t('memberships.members.empty')}
            columns={[
              [t('field.user'), (user) => <a href={call.url(userPath(user.id))}>{displayName(user)}</a>],
              [t('field.email'), ({ email }) => email],
              [t('field.roles'), (user) => <Roles user={user} />],
              [t('memberships.members.status'), (user) => <Status user={user} />],
              [
                t('memberships.members.actions'),
                (user) => (
                  <MemberActions
                    call={call}
                    member={{ tenant, user: user.id }}
                    roles={user.roles}
                    name={displayName(user)}
                  />
                ),
              ],
            ]}
          />
          <Pager of={found} query={{ tenant, search }} />
        </div>
      </Shell>
    );
  },
});
