import { requireSession } from '../../core/policy/principal.js';
import { ownSignInMethods } from '../../core/sign-in/sign-in-methods.js';
import { stepUpWithCode, stepUpWithPasskey } from '../../core/sign-in/step-up.js';
import { signedInPage } from '../../ui/page.js';
import { FactorForms, postedCode } from '../../ui/components/factor-forms.js';
import { Card } from '../../ui/components/layout.js';
import { passkeyAnswer } from '../passkeys/passkey-form.js';

/** Where a route with `secondFactor: true` sends a session that has not passed one. */
export const stepUpPage = signedInPage({
  path: '/second-factor',
  async show(call) {
    const { next = '/' } = call;
    if (requireSession(call.principal).secondFactor) return { location: next };
    const { factors } = await ownSignInMethods(call.services, call.principal);
    const footer = <a href={call.url('/account')}>See your account</a>;
    return factors.length > 0 ? (
      <Card
        title="One more step"
        lead="The page that you asked for needs your second factor."
        footer={footer}
      >
        <FactorForms
          factors={factors}
          to="/second-factor"
          hidden={{ next }}
          passkeyOptions="/passkeys/prove/options"
        />
      </Card>
    ) : (
      <Card
        title="Add a second factor"
        lead="The page that you asked for needs one. Choose either, and you will be taken there afterwards."
        footer={footer}
      >
        <a class="button primary" href={call.url('/account/totp', { next })}>
          Set up an authenticator app
        </a>
        <a class="button" href={call.url('/account/passkeys/new', { next })}>
          Add a passkey
        </a>
      </Card>
    );
  },
  async submit(call) {
    const { services, principal } = call;
    if (call.form.credential === undefined) {
      await stepUpWithCode(services, principal, postedCode(call));
    } else {
      const { challenge, credential } = passkeyAnswer(call);
      await stepUpWithPasskey(services, principal, challenge, credential);
    }
    return { location: call.next ?? '/' };
  },
});
