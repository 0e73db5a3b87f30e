import { z } from 'zod';
import { signIn } from '../../core/sign-in/sign-in.js';
import { challengeInput } from '../../core/sign-in/types.js';
import { fields } from '../../core/users/fields.js';
import { action } from '../../http/api/action.js';
import { endpoint } from '../../http/api/endpoint.js';
import * as replies from '../../http/api/replies.js';
import { apiSignInContext, signInReply } from '../../http/api/session-reply.js';
import { beginTotp, confirmTotp, removeOwnTotp, renewRecoveryCodes, totpStatus } from './enrolment.js';
import { secondFactorCodeProof } from './proof.js';
import { stepUpWithCode } from './step-up.js';

const recoveryCodesReply = z.object({ recoveryCodes: replies.names });

const codeBody = z.object({ code: fields.code });

export const endpoints = [
  endpoint({
    method: 'POST',
    path: '/login/second-factor',
    summary: 'Go on with a sign-in, with a code from an authenticator app or a recovery code',
    signedIn: false,
    body: codeBody.extend({ challenge: challengeInput }),
    returns: replies.signedIn,
    async handle({ services, context, body }) {
      const proof = await secondFactorCodeProof(services, body.challenge, body.code);
      return signInReply(context, await signIn(services, proof, apiSignInContext(context)));
    },
  }),

  endpoint({
    method: 'GET',
    path: '/totp',
    summary: 'Whether an authenticator app is set up',
    signedIn: true,
    returns: z.object({ enabled: z.boolean(), recoveryCodesLeft: z.int() }),
    handle: ({ services, principal }) => totpStatus(services, principal),
  }),

  endpoint({
    method: 'POST',
    path: '/totp',
    summary: 'Begin to set up an authenticator app',
    signedIn: true,
    returns: z.object({ secret: z.string(), uri: z.string() }),
    handle: ({ services, principal }) => beginTotp(services, principal),
  }),

  endpoint({
    method: 'POST',
    path: '/totp/confirm',
    summary: 'Finish setting it up, with its first code',
    signedIn: true,
    body: codeBody,
    returns: recoveryCodesReply,
    handle: async ({ services, principal, body }) => ({
      recoveryCodes: await confirmTotp(services, principal, body.code),
    }),
  }),

  endpoint({
    method: 'POST',
    path: '/totp/recovery-codes',
    summary: 'Make new recovery codes, for a user with an authenticator app or a passkey',
    signedIn: true,
    returns: recoveryCodesReply,
    handle: async ({ services, principal }) => ({
      recoveryCodes: await renewRecoveryCodes(services, principal),
    }),
  }),

  action({
    method: 'POST',
    path: '/totp/prove',
    summary: 'Let this session pass a second factor, with a code or a recovery code',
    signedIn: true,
    body: codeBody,
    handle: ({ services, principal, body }) => stepUpWithCode(services, principal, body.code),
  }),

  action({
    method: 'DELETE',
    path: '/totp',
    summary: 'Remove the authenticator app, and the recovery codes unless a passkey is left',
    signedIn: true,
    handle: ({ services, principal }) => removeOwnTotp(services, principal),
  }),
];
