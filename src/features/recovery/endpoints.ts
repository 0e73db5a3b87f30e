import { z } from 'zod';
import { action } from '../../http/api/action.js';
import { endpoint } from '../../http/api/endpoint.js';
import * as replies from '../../http/api/replies.js';
import {
  checkResetCode,
  codeCheckInput,
  forgotInput,
  requestResetCode,
  resetInput,
  resetPassword,
} from './reset.js';

export const endpoints = [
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
      revoked: z
        .record(z.string(), z.int())
        .optional()
        .describe(
          'The credentials that were revoked by the first proof of a self-registered address, counted by type',
        ),
    }),
    async handle({ services, context, body }) {
      const { revoked } = await resetPassword(services, body, context.client);
      return Object.keys(revoked).length > 0 ? { ok: true, revoked } : { ok: true };
    },
  }),
];
