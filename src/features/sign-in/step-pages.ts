// The steps that may follow a first proof. The challenge that links them travels in a hidden field.
import { sha256 } from '../../base/digest.js';
import { deviceCodeProof } from '../../core/sign-in/device-code-proof.js';
import { deviceCodeState, resendDeviceCode } from '../../core/sign-in/new-device.js';
import { SECOND_FACTOR } from '../../core/sign-in/types.js';
import { postedCode, postedFactor } from '../../ui/components/factor-forms.js';
import type { Page } from '../../ui/page.js';
import type { PageCall } from '../../ui/page-call.js';
import { signInContext, signInWith } from '../../ui/sign-in.js';
import { notices } from './notices.js';
import { signInView } from './sign-in-view.js';
import { deviceView, postedChallenge, secondFactorView, toDeviceStep } from './step-views.js';

/** Whether the sign-in has to start again, so that retrying the step cannot succeed. */
const mustRestart = ({ error }: PageCall) => error?.code === 'INVALID_CHALLENGE' || error?.status === 403;

const retryDeviceStep = (call: PageCall) => (mustRestart(call) ? signInView(call) : deviceView(call));

const secondFactorChallengeId = async (call: PageCall) =>
  (await call.services.challenges.open(SECOND_FACTOR, postedChallenge(call)))?.id;

/** A digest, because the challenge itself is a secret. */
const deviceChallengeId = async (call: PageCall) =>
  (await deviceCodeState(call.services, postedChallenge(call))) && sha256(postedChallenge(call));

export const stepPages: Page[] = [
  {
    path: '/sign-in/second-factor',
    show: secondFactorView,
    challengeId: secondFactorChallengeId,
    reloadable: ['challenge', 'factors', 'next'],
    submit: async (call) =>
      signInWith(call, await postedFactor(call).signInProof(call, postedChallenge(call))),
    retry: (call) => (mustRestart(call) ? signInView(call) : secondFactorView(call)),
  },
  {
    path: '/sign-in/device',
    show: deviceView,
    challengeId: deviceChallengeId,
    reloadable: ['challenge', 'next'],
    submit: async (call) =>
      signInWith(
        call,
        await deviceCodeProof(call.services, postedChallenge(call), postedCode(call), signInContext(call)),
      ),
    retry: retryDeviceStep,
  },
  {
    path: '/sign-in/device/resend',
    show: deviceView,
    challengeId: deviceChallengeId,
    reloadable: ['challenge', 'next'],
    async submit(call) {
      await resendDeviceCode(call.services, postedChallenge(call), call.context.client);
      return { ...toDeviceStep(postedChallenge(call)), done: notices['code-sent'] };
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
