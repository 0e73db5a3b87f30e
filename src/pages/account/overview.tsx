import { listApiKeys } from '../../flows/own-api-keys.js';
import { listPasskeys } from '../../flows/own-passkeys.js';
import { listOwnSessions } from '../../flows/own-sessions.js';
import { totpStatus } from '../../flows/own-totp.js';
import { ownSignInMethods } from '../../flows/sign-in-methods.js';
import { signedInPage } from '../page.js';
import { Action, Panel, Row } from '../ui/parts.js';
import { Profile } from '../ui/profile.js';
import { SessionRows } from '../ui/session-rows.js';
import { Shell } from '../ui/shell.js';
import { ApiKeysPanel } from './api-keys.js';
import { PasskeysPanel } from './passkeys.js';
import { TotpRows } from './totp.js';

export const overviewPage = signedInPage({
  path: '/account',
  async show(call) {
    const { core, caller } = call;
    const [methods, totp, passkeys, keys, sessions] = await Promise.all([
      ownSignInMethods(core, caller),
      totpStatus(core, caller),
      listPasskeys(core, caller),
      listApiKeys(core, caller),
      listOwnSessions(core, caller),
    ]);
    return (
      <Shell title="Your account" lead="Who you are here, how you sign in, and where you are signed in.">
        <Panel title="Profile">
          <Profile user={caller.user} />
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
