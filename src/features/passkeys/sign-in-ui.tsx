// A passkey in place of a password, and a passkey as a second factor.
import type { SecondFactorUi, SignInOption } from '../../ui/feature-ui.js';
import type { Page } from '../../ui/page.js';
import type { PageCall } from '../../ui/page-call.js';
import { backToSignIn, showSignInForm, signInWith } from '../../ui/sign-in.js';
import { t } from './messages.js';
import { PasskeyForm, postedCredential } from './passkey-form.js';
import { passkeyProof } from './proof.js';
import { stepUpWithPasskey } from './step-up.js';

function postedProof(call: PageCall) {
  const { challenge, credential } = postedCredential(call);
  return passkeyProof(call.services, challenge, credential);
}

export const passkeySignInOption: SignInOption = {
  order: 20,
  Button: ({ query, hidden }) => (
    <PasskeyForm
      to="/sign-in/passkey"
      query={query}
      hidden={hidden}
      options="/passkeys/login/options"
      label={t('passkeys.use')}
    />
  ),
};

export const passkeySignInPage: Page = {
  path: '/sign-in/passkey',
  show: backToSignIn,
  submit: async (call) => signInWith(call, await postedProof(call)),
  retry: showSignInForm,
};

export const passkeyFactorUi: SecondFactorUi = {
  order: 20,
  kind: 'passkey',
  label: t('passkeys.factor'),
  setUp: { path: '/account/passkeys/new', label: t('passkeys.add.title') },
  Form: ({ purpose, to, hidden, primary }) => (
    <PasskeyForm
      {...{ to, hidden, primary }}
      options={purpose === 'sign-in' ? '/passkeys/login/options' : '/passkeys/prove/options'}
      label={t('passkeys.use')}
      required={primary}
    />
  ),
  isPosted: ({ form }) => form.credential !== undefined,
  signInProof: postedProof,
  async stepUp(call) {
    const { challenge, credential } = postedCredential(call);
    await stepUpWithPasskey(call.services, call.principal, challenge, credential);
  },
};
