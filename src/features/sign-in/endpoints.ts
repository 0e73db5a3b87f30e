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
import {
  apiSignInContext,
  signInReply,
  sessionOptionsInput,
  sessionReply,
} from '../../http/api/session-reply.js';
import { presentedTokens } from '../../http/inbound.js';

const loginBody = z.object({
  username: identifierInput.optional(),
  email: identifierInput.optional(),
  phone: identifierInput.optional(),
  password: fields.password.optional(),
  pin: fields.password.optional(),
  ...sessionOptionsInput.shape,
});

const codeBody = z.object({ challenge: challengeInput, code: fields.code });

/** Returns the one field of `names` that is present, with its value. Throws if there are none or several. */
function exactlyOne<Field extends string>(body: Partial<Record<Field, string>>, names: readonly Field[]) {
  const present = names.flatMap((field) => {
    const value = body[field];
    return value === undefined ? [] : [{ field, value }];
  });
  if (present.length === 1 && present[0]) return present[0];
  throw invalidField(present[1]?.field ?? names[0] ?? 'body', `Give exactly one of ${names.join(', ')}.`);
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
      return signInReply(context, await signIn(services, proof, apiSignInContext(context, body)));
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
      const signInContext = apiSignInContext(context);
      const proof = await deviceCodeProof(services, body.challenge, body.code, signInContext);
      return signInReply(context, await signIn(services, proof, signInContext));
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
      const tokens =
        body.refreshToken === undefined
          ? context.inbound.cookies
          : { access: [], refresh: [body.refreshToken] };
      const { tokenSet, ...authenticated } = await refresh(services, tokens, context.client);
      return tokenSet
        ? signInReply(context, { user: authenticated.user, tokenSet })
        : sessionReply(authenticated);
    },
  }),

  action({
    method: 'POST',
    path: '/logout',
    summary: 'End this session, or all of them',
    signedIn: false,
    body: z.object({ refreshToken: z.string().nullish(), everywhere: z.boolean().optional() }),
    async handle({ services, context, body }) {
      const presented = presentedTokens(context.inbound);
      const credentials = body.refreshToken
        ? { ...presented, refresh: [body.refreshToken, ...presented.refresh] }
        : presented;
      await signOut(services, credentials, { everywhere: body.everywhere, client: context.client });
      context.clearCookies();
    },
  }),
];
