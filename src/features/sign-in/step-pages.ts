// The steps that may follow a first proof. The challenge that links them travels in a hidden field.
import { resendDeviceCode } from '../../core/sign-in/new-device.js';
import { deviceCodeProof } from '../../core/sign-in/device-code-proof.js';
import { passkeyProof } from '../passkeys/proof.js';
import { secondFactorCodeProof } from '../totp/proof.js';
import type { PageCall } from '../../ui/page-call.js';
import type { Page } from '../../ui/page.js';
import { postedCode } from '../../ui/components/factor-forms.js';
import { passkeyAnswer } from '../passkeys/passkey-form.js';
import { contextOf, signInWith } from '../../ui/sign-in-outcome.js';
import { signInView } from './sign-in-view.js';
import { challengeOf, deviceView, secondFactorView, toDeviceStep } from './step-views.js';

/** Whether trying the step again would be of no use. */
const isOver = ({ error }: PageCall) => error?.code === 'INVALID_CHALLENGE' || error?.status === 403;

const retryDeviceStep = (call: PageCall) => (isOver(call) ? signInView(call) : deviceView(call));

export const stepPages: Page[] = [
  {
    path: '/sign-in/second-factor',
    show: secondFactorView,
    reloadable: ['challenge', 'factors', 'next'],
    async submit(call) {
      if (call.form.credential === undefined)
        return signInWith(
          call,
          await secondFactorCodeProof(call.services, challengeOf(call), postedCode(call)),
        );
      const { challenge, credential } = passkeyAnswer(call);
      return signInWith(call, await passkeyProof(call.services, challenge, credential));
    },
    retry: (call) => (isOver(call) ? signInView(call) : secondFactorView(call)),
  },
  {
    path: '/sign-in/device',
    show: deviceView,
    reloadable: ['challenge', 'next'],
    submit: async (call) =>
      signInWith(
        call,
        await deviceCodeProof(call.services, challengeOf(call), postedCode(call), contextOf(call)),
      ),
    retry: retryDeviceStep,
  },
  {
    path: '/sign-in/device/resend',
    show: deviceView,
    reloadable: ['challenge', 'next'],
    async submit(call) {
      await resendDeviceCode(call.services, challengeOf(call), call.context.client);
      return { ...toDeviceStep(challengeOf(call)), done: 'code-sent' };
    },
    retry: retryDeviceStep,
  },
  {
    // Where a form leads when its destination is too long for a header.
    path: '/sign-in/continue',
    show: (call) => ({ location: (call.hasForm ? call.next : undefined) ?? '/' }),
    reloadable: ['next'],
  },
];
