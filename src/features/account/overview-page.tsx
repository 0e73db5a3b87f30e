import { listOwnSessions } from '../../core/sessions/own-sessions.js';
import { ownSignInMethods } from '../../core/sign-in/sign-in-methods.js';
import { signedInPage } from '../../ui/page.js';
import { Action, Panel, Row } from '../../ui/components/parts.js';
import { Profile } from '../../ui/components/profile.js';
import { SessionRows } from '../../ui/components/session-rows.js';
import { Shell } from '../../ui/components/shell.js';
import type { AccountPart } from '../../ui/feature-ui.js';
import type { SignedInCall } from '../../ui/page-call.js';

const renderAll = (call: SignedInCall, parts: readonly AccountPart[]) =>
  Promise.all(parts.map(async ({ render }) => render(call)));

export const overviewPage = signedInPage({
  path: '/account',
  show: async (call) => (
    <Shell title="Your account" lead="Who you are here, how you sign in, and where you are signed in.">
      {await renderAll(call, call.slots.accountPanels)}
    </Shell>
  ),
});

export const profilePanel = ({ principal }: SignedInCall) => (
  <Panel title="Profile">
    <Profile user={principal.user} />
  </Panel>
);

export async function signInPanel(call: SignedInCall) {
  const [methods, rows] = await Promise.all([
    ownSignInMethods(call.services, call.principal),
    renderAll(call, call.slots.accountSignInRows),
  ]);
  return (
    <Panel title="Signing in">
      <ul class="rows">
        {methods.password && (
          <Row title="Password" lead="Changing it signs you out everywhere else.">
            <Action href={call.url('/account/password')} label="Change password" />
          </Row>
        )}
        {rows}
      </ul>
    </Panel>
  );
}

export async function sessionsPanel(call: SignedInCall) {
  const sessions = await listOwnSessions(call.services, call.principal);
  return (
    <Panel
      title="Sessions"
      lead="End any that you do not recognise."
      actions={<Action href={call.url('/account/sessions/end')} label="Sign out everywhere" danger />}
    >
      <SessionRows sessions={sessions} endAt={(id) => call.url(`/account/sessions/${id}/end`)} />
    </Panel>
  );
}
