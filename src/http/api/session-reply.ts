import { z } from 'zod';
import { toIsoDate } from '../../base/clock.js';
import { GatewayError } from '../../base/errors.js';
import type { User } from '../../core/policy/identity.js';
import { toSessionView } from '../../core/sessions/own-sessions.js';
import type { SessionRecord } from '../../core/sessions/record.js';
import { nativeSignInPolicy } from '../../core/sign-in/sign-in.js';
import {
  deviceInput,
  type SessionOptions,
  type SignInContext,
  type SignInOutcome,
} from '../../core/sign-in/types.js';
import type { RequestContext } from '../request-context.js';

/** The options for the new session, which every request that begins a sign-in accepts. */
export const sessionOptionsInput = z.object({
  device: deviceInput.optional(),
  tokens: z.enum(['cookie', 'body']).default('cookie'),
});

/**
 * Builds the sign-in context for a JSON route. Later steps pass no options, because those of the first step are
 * kept.
 */
export function apiSignInContext(
  context: RequestContext,
  { device, tokens = 'cookie' }: z.input<typeof sessionOptionsInput> = {},
): SignInContext {
  return context.signInContext(nativeSignInPolicy(context.services, tokens), device);
}

/** The same options for the request that enters a mailed code, which may leave them to the one that asked for it. */
export const laterOptionsInput = sessionOptionsInput.extend({
  tokens: sessionOptionsInput.shape.tokens.unwrap().optional(),
});

export const resumedSignInContext =
  (context: RequestContext, later: SessionOptions) =>
  (earlier: SessionOptions): SignInContext =>
    apiSignInContext(context, {
      device: later.device ?? earlier.device,
      tokens: later.tokens ?? earlier.tokens,
    });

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

/**
 * Sets a sign-in's cookies and returns its response body, or throws if another step is required. Tokens are delivered
 * the way they were first issued, so a script can never read those of a cookie session.
 */
export function signInReply(context: RequestContext, outcome: SignInOutcome) {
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
