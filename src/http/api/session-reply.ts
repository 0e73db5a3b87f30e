import { z } from 'zod';
import { toIsoDate } from '../../base/clock.js';
import { GatewayError } from '../../base/errors.js';
import { toSessionView } from '../../core/sessions/own-sessions.js';
import { ownPolicy } from '../../core/sign-in/sign-in.js';
import { deviceInput, type SignInContext, type SignInOutcome } from '../../core/sign-in/types.js';
import type { RequestContext } from '../request-context.js';
import type { User } from '../../core/policy/identity.js';
import type { SessionRecord } from '../../core/sessions/record.js';

/** What every request that begins a sign-in may say about the session that it wants. */
export const sessionWishes = z.object({
  device: deviceInput.optional(),
  tokens: z.enum(['cookie', 'body']).default('cookie'),
});

/** A further step needs no wishes: it keeps those of the first. */
export function contextOf(
  context: RequestContext,
  { device, tokens = 'cookie' }: z.input<typeof sessionWishes> = {},
): SignInContext {
  return context.signInContext(ownPolicy(context.services, tokens), device);
}

export function sessionReply({
  user,
  session,
  accessExpiresAt,
}: {
  user: User;
  session?: SessionRecord;
  accessExpiresAt: number;
}) {
  return {
    user,
    session: session
      ? { ...toSessionView(session, session.id), accessExpiresAt: toIsoDate(accessExpiresAt) }
      : null,
  };
}

/** Tokens go back the way they were first issued, so script can never read a cookie session's. */
export function deliver(context: RequestContext, outcome: SignInOutcome) {
  if (outcome.step) {
    const { step, ...extensions } = outcome;
    throw new GatewayError(step === 'device' ? 'DEVICE_UNVERIFIED' : 'SECOND_FACTOR_REQUIRED', {
      extensions,
    });
  }
  const { user, tokenSet } = outcome;
  context.inbound.userId = user.id;
  const reply = sessionReply({ user, session: tokenSet.record, accessExpiresAt: tokenSet.access.expiresAt });
  if (tokenSet.record.policy.delivery === 'body') {
    return { ...reply, accessToken: tokenSet.access.value, refreshToken: tokenSet.refresh?.value };
  }
  context.setCookies(tokenSet);
  return reply;
}
