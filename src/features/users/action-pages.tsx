// What can be done to a user. Each has a page that asks first.
import type { VNode } from 'preact';
import { checkManages } from '../../core/policy/administration.js';
import { deleteUser } from '../../core/users/delete-user.js';
import { getUser } from '../../core/users/find-users.js';
import { parseInput } from '../../core/input.js';
import { checkRecentSignIn } from '../../core/sign-in/sign-in-methods.js';
import { updateUser, userChangeInput } from '../../core/users/update-user.js';
import { resetUserFactors } from './user-factors.js';
import { revokeUserSessions } from './user-sessions.js';
import { sharedNotices, type Notice } from '../../ui/notices.js';
import type { SignedInCall } from '../../ui/page-call.js';
import { signedInPage } from '../../ui/page.js';
import { Field, Form, NewPasswordField, Submit } from '../../ui/components/form.js';
import { Card } from '../../ui/components/layout.js';
import { displayName } from '../../ui/components/words.js';
import { userPath } from './page-paths.js';
import { notices } from './notices.js';

interface UserAction {
  path: string;
  title: (name: string) => string;
  lead: string;
  /** More sentences for the lead, from other features. */
  warnings?: (call: SignedInCall) => string[];
  label: string;
  field?: VNode;
  harmless?: boolean;
  act: (call: SignedInCall, id: string) => Promise<unknown>;
  done: Notice;
}

const change =
  (input: (call: SignedInCall) => object): UserAction['act'] =>
  (call, id) =>
    updateUser(call.services, call.principal, id, parseInput(userChangeInput, input(call)));

const ACTIONS: UserAction[] = [
  {
    path: '/password',
    title: (name) => `Reset the password of ${name}`,
    lead: 'Their sessions end. Their second factors stay.',
    label: 'Reset password',
    field: <NewPasswordField name="password" />,
    act: change(({ form }) => ({ password: form.password ?? '' })),
    done: notices['secret-set'],
  },
  {
    path: '/pin',
    title: (name) => `Set the PIN of ${name}`,
    lead: 'Their sessions end.',
    label: 'Set PIN',
    field: (
      <Field name="pin" label="New PIN" type="password" inputmode="numeric" hint="4 to 12 digits." required />
    ),
    act: change(({ form }) => ({ pin: form.pin ?? '' })),
    done: notices['secret-set'],
  },
  {
    path: '/disable',
    title: (name) => `Disable ${name}?`,
    lead: 'They are signed out at once and cannot sign in.',
    warnings: ({ slots }) => slots.credentialTypes.map(({ disableWarning }) => disableWarning),
    label: 'Disable',
    act: change(() => ({ disabled: true })),
    done: notices['user-disabled'],
  },
  {
    path: '/enable',
    title: (name) => `Enable ${name}?`,
    lead: 'They can then sign in again.',
    label: 'Enable',
    harmless: true,
    act: change(() => ({ disabled: false })),
    done: notices['user-enabled'],
  },
  {
    path: '/reset-factors',
    title: (name) => `Reset the second factors of ${name}?`,
    lead: 'Their authenticator app, recovery codes and passkeys are removed, and their sessions end. Be sure that it is they who asked.',
    label: 'Reset',
    act: ({ services, principal }, id) => resetUserFactors(services, principal, id),
    done: notices['factors-reset'],
  },
  {
    path: '/sessions/end',
    title: (name) => `End all sessions of ${name}?`,
    lead: 'They are signed out everywhere, and can sign in again.',
    label: 'End all sessions',
    act: ({ services, principal }, id) => revokeUserSessions(services, principal, id),
    done: sharedNotices['sessions-ended'],
  },
  {
    path: '/sessions/:session/end',
    title: (name) => `End this session of ${name}?`,
    lead: 'That device is signed out at once.',
    label: 'End session',
    act: (call, id) => revokeUserSessions(call.services, call.principal, id, call.param('session')),
    done: sharedNotices['session-ended'],
  },
  {
    path: '/delete',
    title: (name) => `Delete ${name}?`,
    lead: 'This cannot be undone. Only their events in the audit log stay.',
    label: 'Delete',
    act: ({ services, principal }, id) => deleteUser(services, principal, id),
    done: notices['user-deleted'],
  },
];

export const userActionPages = ACTIONS.map(
  ({ path, title, lead, warnings, label, field, harmless, act, done }) =>
    signedInPage({
      path: `/console/users/:id${path}`,
      async show(call) {
        const id = call.param('id');
        await checkManages(call.services, call.principal, id);
        // Before a new password or PIN of one's own is typed in vain.
        if (field && id === call.principal.user.id) await checkRecentSignIn(call.services, call.principal);
        return (
          <Card
            title={title(displayName(await getUser(call.services, call.principal, id)))}
            lead={[lead, ...(warnings?.(call) ?? [])].join(' ')}
          >
            <Form>
              {field}
              <Submit label={label} danger={!harmless} cancel={call.url(userPath(id))} />
            </Form>
          </Card>
        );
      },
      async submit(call) {
        const id = call.param('id');
        await act(call, id);
        return call.goTo(done === notices['user-deleted'] ? '/console/users' : userPath(id), { done });
      },
    }),
);
