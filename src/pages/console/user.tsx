import { ROOT_ID } from '../../accounts/account.js';
import { roleProfile } from '../../flows/access-catalogue.js';
import { manages } from '../../flows/administration.js';
import { getUser } from '../../flows/find-users.js';
import { parseInput } from '../../flows/input.js';
import { updateUser, userChangeInput } from '../../flows/update-user.js';
import { listUserFactors } from '../../flows/user-factors.js';
import { listUserSessions } from '../../flows/user-sessions.js';
import { hasPermission } from '../../policy/access.js';
import type { User } from '../../policy/identity.js';
import type { PageCall } from '../page-call.js';
import { signedInPage } from '../page.js';
import { Form, Submit } from '../ui/form.js';
import { Action, Badge, Badges, Facts, Panel, Row } from '../ui/parts.js';
import { SessionRows } from '../ui/session-rows.js';
import { Shell } from '../ui/shell.js';
import { displayName } from '../ui/words.js';
import { userPath } from './paths.js';
import { postedProfile, ProfileFields } from './user-form.js';

const FACTOR_NAMES = { totp: 'Authenticator app', passkey: 'Passkey' };

export const userPage = signedInPage({
  path: '/console/users/:id',
  async show(call) {
    const { core, caller } = call;
    const user = await getUser(core, caller, call.param('id'));
    const [managed, factors, sessions] = await Promise.all([
      manages(core, caller, user.id),
      listUserFactors(core, caller, user.id),
      listUserSessions(core, caller, user.id),
    ]);
    const editable = managed && user.id !== ROOT_ID;
    const at = (action: string) => call.url(userPath(user.id, action));
    return (
      <Shell
        title={displayName(user)}
        lead={
          <>
            {user.disabled ? <Badge tone="bad">Disabled</Badge> : <Badge tone="good">Active</Badge>} No.{' '}
            {user.number} · <code>{user.id}</code>
          </>
        }
        back={{ to: call.url('/console/users'), label: 'Users' }}
        actions={
          hasPermission(caller.user, 'audit.read') && (
            <Action href={call.url('/console/audit', { targetId: user.id })} label="History" />
          )
        }
      >
        <Panel title="Profile">
          {editable ? (
            <Form to={userPath(user.id)}>
              <ProfileFields call={call} user={user} />
              <Submit label="Save changes" />
            </Form>
          ) : (
            <Profile call={call} user={user} />
          )}
        </Panel>
        <Panel title="Signing in">
          <ul class="rows">
            {editable && (
              <Row title="Password" lead="Setting a new one ends the user’s sessions.">
                <Action href={at('/password')} label="Reset password" />
                {core.config.signIn.pin && <Action href={at('/pin')} label="Set PIN" />}
              </Row>
            )}
            <Row title="Second factors" lead={<Badges items={factors.map((kind) => FACTOR_NAMES[kind])} />}>
              {managed && factors.length > 0 && (
                <Action href={at('/reset-factors')} label="Reset second factors" danger />
              )}
            </Row>
          </ul>
        </Panel>
        <Panel
          title="Sessions"
          actions={
            managed &&
            sessions.length > 0 && <Action href={at('/sessions/end')} label="End all sessions" danger />
          }
        >
          <SessionRows sessions={sessions} endAt={managed ? (id) => at(`/sessions/${id}/end`) : undefined} />
        </Panel>
        {editable && (
          <Panel
            title="Disable or delete"
            lead="A disabled user cannot sign in, and can be enabled again. Deleting is for good."
            actions={
              <>
                {user.disabled ? (
                  <Action href={at('/enable')} label="Enable" />
                ) : (
                  <Action href={at('/disable')} label="Disable" danger />
                )}
                <Action href={at('/delete')} label="Delete" danger />
              </>
            }
          />
        )}
      </Shell>
    );
  },
  async submit(call) {
    const { core, caller } = call;
    const before = await getUser(core, caller, call.param('id'));
    await updateUser(core, caller, before.id, parseInput(userChangeInput, postedProfile(call, before)));
    return call.goTo(userPath(before.id), { done: 'saved' });
  },
});

function Profile({ call, user }: { call: PageCall; user: User }) {
  const attributes = Object.entries(user.attributes).map(([name, value]) => `${name}: ${String(value)}`);
  return (
    <Facts
      of={{
        Name: user.name,
        Username: user.username,
        'E-mail': user.email,
        Phone: user.phone,
        Tenant: user.tenant,
        Roles: <Badges items={user.roles.map((role) => roleProfile(call.core, role).label)} />,
        Scope: user.scope && [user.scope.type, user.scope.label ?? user.scope.id].join(' '),
        Attributes: attributes.length > 0 && <Badges items={attributes} />,
      }}
    />
  );
}
