import { listApiKeys } from '../api-keys/manage.js';
import { listPasskeys } from '../passkeys/manage.js';
import { listOwnSessions } from '../../core/sessions/own-sessions.js';
import { totpStatus } from '../totp/enrolment.js';
import { ownSignInMethods } from '../../core/sign-in/sign-in-methods.js';
import { signedInPage } from '../../ui/page.js';
import { Action, Panel, Row } from '../../ui/components/parts.js';
import { Profile } from '../../ui/components/profile.js';
import { SessionRows } from '../../ui/components/session-rows.js';
import { Shell } from '../../ui/components/shell.js';
import { ApiKeysPanel } from '../api-keys/pages.js';
import { PasskeysPanel } from '../passkeys/pages.js';
import { TotpRows } from '../totp/pages.js';

export const overviewPage = signedInPage({
  path: '/account',
  async show(call) {
    const { services, principal } = call;
    const [methods, totp, passkeys, keys, sessions] = await Promise.all([
      ownSignInMethods(services, principal),
      totpStatus(services, principal),
      listPasskeys(services, principal),
      listApiKeys(services, principal),
      listOwnSessions(services, principal),
    ]);
    return (
      <Shell title="Your account" lead="Who you are here, how you sign in, and where you are signed in.">
        <Panel title="Profile">
          <Profile user={principal.user} />
        </Panel>
        <Panel title="Signing in">
          <ul class="rows">
            {methods.password && (
              <Row title="Password" lead="Changing it signs you out everywhere else.">
                <Action href={call.url('/account/password')} label="Change password" />
              </Row>
            )}
            <TotpRows {...totp} />
          </ul>
        </Panel>
        <PasskeysPanel passkeys={passkeys} />
        <Panel
          title="Sessions"
          lead="End any that you do not recognise."
          actions={<Action href={call.url('/account/sessions/end')} label="Sign out everywhere" danger />}
        >
          <SessionRows sessions={sessions} endAt={(id) => call.url(`/account/sessions/${id}/end`)} />
        </Panel>
        <ApiKeysPanel keys={keys} />
      </Shell>
    );
  },
});
