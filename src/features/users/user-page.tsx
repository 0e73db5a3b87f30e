import { findProfileSource } from '../../core/external/profile.js';
import { findRoleSource } from '../../core/external/role-source.js';
import { parseInput } from '../../core/input.js';
import { hasPermission } from '../../core/policy/access.js';
import { canManageUser } from '../../core/policy/administration.js';
import { ROOT_ID } from '../../core/users/account.js';
import { getUser, seesOnlyMembership } from '../../core/users/find-users.js';
import { computeRevision } from '../../core/users/revision.js';
import { updateUser, userChangeInput } from '../../core/users/update-user.js';
import { Form, Submit } from '../../ui/components/form.js';
import { displayName } from '../../ui/components/format.js';
import { Action, Badges, Panel, Row } from '../../ui/components/parts.js';
import { Profile, Status } from '../../ui/components/profile.js';
import { SessionRows } from '../../ui/components/session-rows.js';
import { Shell } from '../../ui/components/shell.js';
import { isConflict, postedRevision } from '../../ui/console/conflict.js';
import { requireOwnRightsConfirmed } from '../../ui/console/own-rights.js';
import { userPath } from '../../ui/console/user-path.js';
import { sharedNotices } from '../../ui/notices.js';
import { tenantsToOffer } from '../../ui/console/tenant-field.js';
import { signedInPage } from '../../ui/page.js';
import { memberView } from './member-view.js';
import { t } from './messages.js';
import { postedProfile } from './posted-profile.js';
import { reapplyEdits, UserChanges } from './user-conflict.js';
import { listUserFactors } from './user-factors.js';
import { ProfileFields } from './user-form.js';
import { listUserSessions } from './user-sessions.js';
import { withCheckedTenant } from './user-tenant.js';

export const userPage = signedInPage({
  path: '/console/users/:id',
  async show(call) {
    const { services, principal } = call;
    const user = await getUser(services, principal, call.param('id'));
    if (await seesOnlyMembership(services, principal, user.id)) return memberView(call, user);
    const [managed, factors, sessions, tenants, roleSource, profileSource] = await Promise.all([
      canManageUser(services, principal, user.id),
      listUserFactors(services, principal, user.id),
      listUserSessions(services, principal, user.id),
      tenantsToOffer(call),
      findRoleSource(services, user.id, user.tenant),
      findProfileSource(services, user.id),
    ]);
    if (isConflict(call)) reapplyEdits(call, user);
    const factorLabels = call.slots.secondFactors
      .filter(({ kind }) => factors.some((held) => held === kind))
      .map(({ label }) => label);
    const editable = managed && user.id !== ROOT_ID;
    const panels = await Promise.all(
      call.slots.userPanels.map(async ({ render }) => render(call, { user, editable })),
    );
    const at = (action: string) => call.url(userPath(user.id, action));
    return (
      <Shell
        title={displayName(user)}
        lead={
          <>
            <Status user={user} /> {t('users.detail.number', { number: user.number })} ·{' '}
            <code>{user.id}</code>
          </>
        }
        back={{ to: call.url('/console/users'), label: t('users.title') }}
        actions={
          hasPermission(principal.user, 'audit.read') && (
            <Action
              href={call.url('/console/audit', { targetId: user.id })}
              label={t('users.detail.history')}
            />
          )
        }
      >
        {isConflict(call) && <UserChanges call={call} user={user} />}
        <Panel title={t('heading.profile')}>
          {editable ? (
            <Form to={userPath(user.id)}>
              <ProfileFields {...{ call, user, tenants, roleSource, profileSource }} />
              <Submit label={t('common.saveChanges')} />
            </Form>
          ) : (
            <Profile user={user} detailed />
          )}
        </Panel>
        {!user.serviceAccount && (
          <Panel title={t('heading.signingIn')}>
            <ul class="rows">
              {editable && services.config.signIn.password && (
                <Row title={t('field.password')} lead={t('users.detail.passwordLead')}>
                  <Action href={at('/password')} label={t('users.resetPassword.button')} />
                  {services.config.signIn.pin && (
                    <Action href={at('/pin')} label={t('users.setPin.button')} />
                  )}
                </Row>
              )}
              <Row title={t('users.detail.secondFactors')} lead={<Badges items={factorLabels} />}>
                {managed && factors.length > 0 && (
                  <Action href={at('/reset-factors')} label={t('users.detail.resetFactors')} danger />
                )}
              </Row>
            </ul>
          </Panel>
        )}
        {panels}
        {!user.serviceAccount && (
          <Panel
            title={t('heading.sessions')}
            actions={
              managed &&
              sessions.length > 0 && (
                <Action href={at('/sessions/end')} label={t('users.endSessions.button')} danger />
              )
            }
          >
            <SessionRows
              sessions={sessions}
              endAt={managed ? (id) => at(`/sessions/${id}/end`) : undefined}
            />
          </Panel>
        )}
        {editable && (
          <Panel
            title={t('users.detail.disableOrDelete')}
            lead={t('users.detail.disableOrDeleteLead')}
            actions={
              <>
                {user.disabled ? (
                  <Action href={at('/enable')} label={t('users.enable.button')} />
                ) : (
                  <Action href={at('/disable')} label={t('users.disable.button')} danger />
                )}
                <Action href={at('/delete')} label={t('common.delete')} danger />
              </>
            }
          />
        )}
      </Shell>
    );
  },
  async submit(call) {
    const id = call.param('id');
    const before = await getUser(call.services, call.principal, id);
    const precondition = postedRevision(call, computeRevision(before));
    const change = await withCheckedTenant(call, parseInput(userChangeInput, postedProfile(call)), before);
    requireOwnRightsConfirmed(call, before, change);
    const after = await updateUser(call.services, call.principal, id, change, precondition);
    const hasLostAccess = id === call.principal.user.id && !hasPermission(after, 'users.read');
    return call.goTo(hasLostAccess ? '/account' : userPath(id), { done: sharedNotices.saved });
  },
});
