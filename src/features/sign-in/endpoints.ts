import { z } from 'zod';
import { invalidField } from '../../base/errors.js';
import { refresh } from '../../core/sessions/refresh.js';
import { signOut } from '../../core/sessions/sign-out.js';
import { deviceCodeProof } from '../../core/sign-in/device-code-proof.js';
import { identifierInput, passwordProof } from '../../core/sign-in/password-proof.js';
import { signIn } from '../../core/sign-in/sign-in.js';
import { challengeInput } from '../../core/sign-in/types.js';
import { fields } from '../../core/users/fields.js';
import { IDENTIFIER_KINDS } from '../../core/users/identifiers.js';
import { action } from '../../http/api/action.js';
import { endpoint } from '../../http/api/endpoint.js';
import * as replies from '../../http/api/replies.js';
import { contextOf, deliver, sessionReply, sessionWishes } from '../../http/api/session-reply.js';
import { presentedTokens } from '../../http/inbound.js';

const loginBody = z.object({
  username: identifierInput.optional(),
  email: identifierInput.optional(),
  phone: identifierInput.optional(),
  password: fields.password.optional(),
  pin: fields.password.optional(),
  ...sessionWishes.shape,
});

const codeBody = z.object({ challenge: challengeInput, code: fields.code });

/** The one of these fields that is given, with its value. */
function exactlyOne<Field extends string>(body: Partial<Record<Field, string>>, names: readonly Field[]) {
  const given = names.flatMap((field) => {
    const value = body[field];
    return value === undefined ? [] : [{ field, value }];
  });
  if (given.length === 1 && given[0]) return given[0];
  throw invalidField(given[1]?.field ?? names[0] ?? 'body', `Give exactly one of ${names.join(', ')}.`);
}

export const endpoints = [
  endpoint({
    method: 'POST',
    path: '/login',
    summary: 'Sign in',
    signedIn: false,
    body: loginBody,
    returns: replies.signedIn,
    async handle({ services, context, body }) {
      const { field: kind, value: identifier } = exactlyOne(body, IDENTIFIER_KINDS);
      const { field: method, value: secret } = exactlyOne(body, ['password', 'pin'] as const);
      const proof = await passwordProof(services, { method, secret, kinds: [kind], identifier });
      return deliver(context, await signIn(services, proof, contextOf(context, body)));
    },
  }),

  endpoint({
    method: 'POST',
    path: '/devices/verify',
    summary: 'Finish a sign-in on a new device, with the mailed code',
    signedIn: false,
    body: codeBody,
    returns: replies.signedIn,
    async handle({ services, context, body }) {
      const signInContext = contextOf(context);
      const proof = await deviceCodeProof(services, body.challenge, body.code, signInContext);
      return deliver(context, await signIn(services, proof, signInContext));
    },
  }),

  endpoint({
    method: 'POST',
    path: '/refresh',
    summary: 'Exchange a refresh token for new tokens',
    signedIn: false,
    body: z.object({ refreshToken: z.string().optional() }),
    returns: replies.signedIn,
    async handle({ services, context, body }) {
      const tokens = body.refreshToken === undefined ? context.inbound.cookies.refresh : [body.refreshToken];
      const { tokenSet, ...served } = await refresh(services, tokens, context.client);
      return tokenSet ? deliver(context, { user: served.user, tokenSet }) : sessionReply(served);
    },
  }),

  action({
    method: 'POST',
    path: '/logout',
    summary: 'End this session, or all of them',
    signedIn: false,
    body: z.object({ refreshToken: z.string().nullish(), everywhere: z.boolean().optional() }),
    async handle({ services, context, body }) {
      const sent = presentedTokens(context.inbound);
      const credentials = body.refreshToken
        ? { ...sent, refresh: [body.refreshToken, ...sent.refresh] }
        : sent;
      await signOut(services, credentials, { everywhere: body.everywhere, client: context.client });
      context.clearCookies();
    },
  }),
];
