import { randomBytes } from 'node:crypto';
import { DAY } from '../base/clock.js';
import { ownPolicy, signIn } from '../core/sign-in/sign-in.js';
import type { Proof, SignInContext, SignInOutcome } from '../core/sign-in/types.js';
import type { NextPage, PageCall, Redirect } from './page-call.js';
import { toDeviceStep, toSecondFactorStep } from '../features/sign-in/step-views.js';

const DEVICE_COOKIE = 'device';
const DEVICE_ID = /^[\da-f]{32}$/;
/** The longest that browsers allow. */
const DEVICE_LIFETIME = 400 * DAY;

export function contextOf({ context, services, cookies }: PageCall): SignInContext {
  const known = cookies.get(DEVICE_COOKIE) ?? '';
  const id = DEVICE_ID.test(known) ? known : randomBytes(16).toString('hex');
  return context.signInContext(ownPolicy(services, 'cookie'), { id });
}

export async function signInWith(call: PageCall, proof: Proof): Promise<Redirect | NextPage> {
  return follow(call, await signIn(call.services, proof, contextOf(call)));
}

/** Asks for the next step, or gives the cookies and leads on. */
export function follow(call: PageCall, outcome: SignInOutcome): Redirect | NextPage {
  if (outcome.step === 'device') return toDeviceStep(outcome.challenge);
  if (outcome.step) return toSecondFactorStep(outcome.challenge, outcome.factors);
  const { user, tokenSet } = outcome;
  call.context.inbound.userId = user.id;
  call.context.setCookies(tokenSet);
  // Only now, so that a stranger is given no cookie. The id has travelled with the sign-in since its first step.
  const device = tokenSet.record.device?.id ?? '';
  if (DEVICE_ID.test(device)) call.cookies.set(DEVICE_COOKIE, device, DEVICE_LIFETIME);
  return { location: call.next ?? '/' };
}
