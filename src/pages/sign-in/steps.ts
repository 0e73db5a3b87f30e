// The steps that may follow a first proof. The challenge that links them travels in a hidden field.
import { deviceCodeProof } from '../../flows/proofs/device-code.js';
import { passkeyProof } from '../../flows/proofs/passkey.js';
import { secondFactorCodeProof } from '../../flows/proofs/second-factor-code.js';
import type { PageCall } from '../page-call.js';
import type { Page } from '../page.js';
import { postedCode } from '../ui/factor-forms.js';
import { passkeyAnswer } from '../ui/passkey-form.js';
import { backToSignIn, contextOf, signInWith } from './outcome.js';
import { signInView } from './sign-in-view.js';
import { deviceView, secondFactorView } from './step-views.js';

const challengeOf = (call: PageCall) => call.text('challenge') ?? '';

/** Whether trying the step again would be of no use. */
const isOver = ({ refusal }: PageCall) => refusal?.code === 'INVALID_CHALLENGE' || refusal?.status === 403;

export const stepPages: Page[] = [
  {
    path: '/sign-in/second-factor',
    show: backToSignIn,
    async submit(call) {
      if (call.form.credential === undefined)
        return signInWith(call, await secondFactorCodeProof(call.core, challengeOf(call), postedCode(call)));
      const { challenge, credential } = passkeyAnswer(call);
      return signInWith(call, await passkeyProof(call.core, challenge, credential));
    },
    retry: (call) =>
      isOver(call)
        ? signInView(call)
        : secondFactorView(call, challengeOf(call), (call.text('factors') ?? 'totp').split(',')),
  },
  {
    path: '/sign-in/device',
    show: backToSignIn,
    submit: async (call) =>
      signInWith(
        call,
        await deviceCodeProof(call.core, challengeOf(call), postedCode(call), contextOf(call)),
      ),
    retry: (call) => (isOver(call) ? signInView(call) : deviceView(call, challengeOf(call))),
  },
];
