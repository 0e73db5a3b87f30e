import { z } from 'zod';
import { fields } from '../../core/users/fields.js';
import { IDENTIFIER_KINDS } from '../../core/users/identifiers.js';
import { invalidField } from '../../base/errors.js';
import { deviceCodeProof } from '../../core/sign-in/device-code-proof.js';
import { identifierInput, passwordProof } from '../../core/sign-in/password-proof.js';
import { secondFactorCodeProof } from '../totp/proof.js';
import { register, registrationInput } from '../registration/register.js';
import { signIn } from '../../core/sign-in/sign-in.js';
import { challengeInput } from '../../core/sign-in/types.js';
import { endpoint } from '../../http/api/endpoint.js';
import * as replies from '../../http/api/replies.js';
import { contextOf, deliver, sessionWishes } from '../../http/api/session-reply.js';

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

export const signInEndpoints = [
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
    path: '/login/second-factor',
    summary: 'Go on with a sign-in, with a code from an authenticator app or a recovery code',
    signedIn: false,
    body: codeBody,
    returns: replies.signedIn,
    async handle({ services, context, body }) {
      const proof = await secondFactorCodeProof(services, body.challenge, body.code);
      return deliver(context, await signIn(services, proof, contextOf(context)));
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
    path: '/register',
    summary: 'Make an account and sign in',
    signedIn: false,
    offered: (config) => config.signIn.registration !== undefined,
    body: registrationInput.extend(sessionWishes.shape),
    status: 201,
    returns: replies.signedIn,
    handle: async ({ services, context, body: { device, tokens, ...input } }) =>
      deliver(
        context,
        await register(
          services,
          input,
          services.config.signIn.registration,
          contextOf(context, { device, tokens }),
        ),
      ),
  }),
];
