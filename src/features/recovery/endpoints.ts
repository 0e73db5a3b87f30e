import { z } from 'zod';
import { changePassword, passwordChangeInput } from '../account/change-password.js';
import { checkResetCode, codeCheckInput, forgotInput } from './reset.js';
import { requestResetCode, resetInput, resetPassword } from './reset.js';
import { endpoint } from '../../http/api/endpoint.js';
import { action } from '../../http/api/action.js';
import * as replies from '../../http/api/replies.js';

export const passwordEndpoints = [
  action({
    method: 'POST',
    path: '/password',
    summary: "Change one's password, and end one's other sessions",
    signedIn: true,
    body: passwordChangeInput,
    handle: ({ services, principal, body }) => changePassword(services, principal, body),
  }),

  action({
    method: 'POST',
    path: '/password/forgot',
    summary: 'Ask for a mailed code. The answer is the same for an unknown address',
    signedIn: false,
    body: forgotInput,
    handle: ({ services, context, body }) => requestResetCode(services, body.email, context.client),
  }),

  action({
    method: 'POST',
    path: '/password/check-code',
    summary: 'Check a mailed code without using it up',
    signedIn: false,
    body: codeCheckInput,
    handle: ({ services, context, body }) => checkResetCode(services, body, context.client),
  }),

  endpoint({
    method: 'POST',
    path: '/password/reset',
    summary: 'Set a new password with a mailed code, and end every session',
    signedIn: false,
    body: resetInput,
    returns: replies.ok.extend({
      apiKeysRevoked: z
        .int()
        .optional()
        .describe('Present if the first proof of a self-registered address ended keys'),
    }),
    async handle({ services, context, body }) {
      const { apiKeysRevoked } = await resetPassword(services, body, context.client);
      return apiKeysRevoked > 0 ? { ok: true, apiKeysRevoked } : { ok: true };
    },
  }),
];
