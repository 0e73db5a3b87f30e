// The steps that may follow a first proof. The challenge that links them travels in a hidden field.
import { resendDeviceCode, deviceCodeState } from '../../core/sign-in/new-device.js';
import { deviceCodeProof } from '../../core/sign-in/device-code-proof.js';
import type { PageCall } from '../../ui/page-call.js';
import type { Page } from '../../ui/page.js';
import { postedCode, postedFactor } from '../../ui/components/factor-forms.js';
import { contextOf, signInWith } from '../../ui/sign-in.js';
import { signInView } from './sign-in-view.js';
import { challengeOf, deviceView, secondFactorView, toDeviceStep } from './step-views.js';
import { notices } from './notices.js';
import { sha256 } from '../../base/digest.js';
import { SECOND_FACTOR } from '../../core/sign-in/types.js';

/** Whether trying the step again would be of no use. */
const isOver = ({ error }: PageCall) => error?.code === 'INVALID_CHALLENGE' || error?.status === 403;

const retryDeviceStep = (call: PageCall) => (isOver(call) ? signInView(call) : deviceView(call));

const secondFactorChallengeId = async (call: PageCall) =>
  (await call.services.challenges.open(SECOND_FACTOR, challengeOf(call)))?.id;

/** A digest, because the challenge itself is a secret. */
const deviceChallengeId = async (call: PageCall) =>
  (await deviceCodeState(call.services, challengeOf(call))) && sha256(challengeOf(call));

export const stepPages: Page[] = [
  {
    path: '/sign-in/second-factor',
    show: secondFactorView,
    challengeId: secondFactorChallengeId,
    reloadable: ['challenge', 'factors', 'next'],
    submit: async (call) => signInWith(call, await postedFactor(call).signInProof(call, challengeOf(call))),
    retry: (call) => (isOver(call) ? signInView(call) : secondFactorView(call)),
  },
  {
    path: '/sign-in/device',
    show: deviceView,
    challengeId: deviceChallengeId,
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
    challengeId: deviceChallengeId,
    reloadable: ['challenge', 'next'],
    async submit(call) {
      await resendDeviceCode(call.services, challengeOf(call), call.context.client);
      return { ...toDeviceStep(challengeOf(call)), done: notices['code-sent'] };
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
