// The console's forms for adding a member, changing their roles and removing them.
import { GatewayError, invalidField, isGatewayError } from '../../base/errors.js';
import { findRoleSource } from '../../core/external/role-source.js';
import { parseInput } from '../../core/input.js';
import { findMembership } from '../../core/memberships/membership.js';
import { requireAccountByIdentifier } from '../../core/users/find-account.js';
import { computeRevision } from '../../core/users/revision.js';
import { existingTenantId } from '../../core/users/tenant-choices.js';
import { Field, Form, Submit } from '../../ui/components/form.js';
import { displayName } from '../../ui/components/format.js';
import { Card } from '../../ui/components/layout.js';
import { Confirm } from '../../ui/components/parts.js';
import { ChangedFields, isConflict, postedRevision, Revision } from '../../ui/console/conflict.js';
import {
  OwnAccountWarning,
  OwnRightsConfirmation,
  requireOwnRightsConfirmed,
} from '../../ui/console/own-rights.js';
import { postedRoles, RoleChoices } from '../../ui/console/role-choices.js';
import { TenantField, tenantsToOffer } from '../../ui/console/tenant-field.js';
import { sharedNotices, type Notice } from '../../ui/notices.js';
import { signedInPage } from '../../ui/page.js';
import { nonEmptyText, type SignedInCall } from '../../ui/page-call.js';
import { MEMBERS_PATH } from './member-lists.js';
import { getManageableMember, memberInput, putMember, removeMember, type MemberRef } from './members.js';
import { t } from './messages.js';
import { notices } from './notices.js';
import { offersMemberships } from './offered.js';

const namedMember = ({ query }: SignedInCall): MemberRef => ({
  tenant: nonEmptyText(query.tenant) ?? '',
  userId: nonEmptyText(query.user) ?? '',
});

const readMember = (call: SignedInCall) =>
  getManageableMember(call.services, call.principal, namedMember(call));

/** Someone who has changed their own membership may no longer be able to see the list. */
function toMembers(call: SignedInCall, { tenant, userId }: MemberRef, done: Notice) {
  return userId === call.principal.user.id
    ? call.goTo('/account', { done })
    : call.goTo(MEMBERS_PATH, { tenant, done });
}

/** The form looks users and tenants up by name, which only an administrator with no tenant may do. */
function requireReachOverAllTenants({ principal }: SignedInCall): void {
  if (principal.reach.allTenants) return;
  throw new GatewayError('FORBIDDEN', { message: "A tenant's administrator cannot add someone uninvited." });
}

async function postedNewMember(call: SignedInCall): Promise<MemberRef> {
  const { services } = call;
  const tenant = await existingTenantId(services, call.principal, call.text('tenant')?.trim() ?? '');
  const account = await requireAccountByIdentifier(services, call.text('user')?.trim() ?? '').catch(
    (error: unknown) => {
      if (isGatewayError(error, 'NOT_FOUND')) throw invalidField('user', 'There is no such user.');
      throw error;
    },
  );
  if (findMembership(account, tenant)) throw invalidField('user', 'Is a member already.');
  return { tenant, userId: account.id };
}

export const memberFormPages = [
  signedInPage({
    path: `${MEMBERS_PATH}/add`,
    offered: offersMemberships,
    permission: 'users.manage',
    async show(call) {
      requireReachOverAllTenants(call);
      const { tenant, userId } = namedMember(call);
      return (
        <Card title={t('memberships.add.title')} lead={t('memberships.add.lead')}>
          <Form>
            <TenantField tenants={await tenantsToOffer(call)} value={tenant} required />
            <Field
              name="user"
              label={t('field.user')}
              hint={t('memberships.add.userHint')}
              value={userId}
              required
            />
            <RoleChoices call={call} />
            <Submit
              label={t('memberships.add.submit')}
              cancel={tenant ? call.url(MEMBERS_PATH, { tenant }) : call.url('/console/users')}
            />
          </Form>
        </Card>
      );
    },
    async submit(call) {
      requireReachOverAllTenants(call);
      const member = await postedNewMember(call);
      await putMember(
        call.services,
        call.principal,
        member,
        parseInput(memberInput, { roles: postedRoles(call) }),
      );
      return toMembers(call, member, notices['member-added']);
    },
  }),

  signedInPage({
    path: `${MEMBERS_PATH}/roles`,
    offered: offersMemberships,
    async show(call) {
      const { user, tenant, isLastAdministrator } = await readMember(call);
      const shown = user.roles.join(', ');
      const source = await findRoleSource(call.services, user.id, tenant.id);
      return (
        <Card
          title={t('memberships.roles.title', { name: displayName(user), tenant: tenant.name })}
          lead={isLastAdministrator ? t('memberships.lastAdministrator') : undefined}
        >
          {isConflict(call) && (
            <ChangedFields
              fields={[{ label: t('field.roles'), before: call.text('shown') ?? '', after: shown }]}
            />
          )}
          <Form>
            <Revision current={computeRevision(user)} shown={shown} />
            <RoleChoices call={call} held={user.roles} source={source} />
            <OwnRightsConfirmation />
            <Submit label={t('common.saveChanges')} cancel={call.url(MEMBERS_PATH, { tenant: tenant.id })} />
          </Form>
        </Card>
      );
    },
    async submit(call) {
      const { user } = await readMember(call);
      const precondition = postedRevision(call, computeRevision(user));
      const input = parseInput(memberInput, { roles: postedRoles(call, user.roles) });
      requireOwnRightsConfirmed(call, user, input);
      await putMember(call.services, call.principal, namedMember(call), input, precondition);
      return toMembers(call, namedMember(call), sharedNotices.saved);
    },
  }),

  signedInPage({
    path: `${MEMBERS_PATH}/remove`,
    offered: offersMemberships,
    async show(call) {
      const { user, tenant, isLastAdministrator } = await readMember(call);
      return (
        <Confirm
          title={t('memberships.remove.title', { name: displayName(user), tenant: tenant.name })}
          lead={t(
            isLastAdministrator ? 'memberships.remove.lastAdministratorLead' : 'memberships.remove.lead',
          )}
          label={t('common.remove')}
          cancel={call.url(MEMBERS_PATH, { tenant: tenant.id })}
        >
          <OwnAccountWarning call={call} userId={user.id} />
        </Confirm>
      );
    },
    async submit(call) {
      await removeMember(call.services, call.principal, namedMember(call));
      return toMembers(call, namedMember(call), notices['member-removed']);
    },
  }),
];
