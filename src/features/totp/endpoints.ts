import { z } from 'zod';
import { fields } from '../../core/users/fields.js';
import { beginTotp, confirmTotp, removeOwnTotp, renewRecoveryCodes, totpStatus } from './enrolment.js';
import { stepUpWithCode } from '../../core/sign-in/step-up.js';
import { endpoint } from '../../http/api/endpoint.js';
import { action } from '../../http/api/action.js';
import * as replies from '../../http/api/replies.js';

const codeBody = z.object({ code: fields.code });

export const totpEndpoints = [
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
    returns: replies.recoveryCodes,
    handle: async ({ services, principal, body }) => ({
      recoveryCodes: await confirmTotp(services, principal, body.code),
    }),
  }),

  endpoint({
    method: 'POST',
    path: '/totp/recovery-codes',
    summary: 'Replace the recovery codes',
    signedIn: true,
    returns: replies.recoveryCodes,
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
    summary: 'Remove the authenticator app and the recovery codes',
    signedIn: true,
    handle: ({ services, principal }) => removeOwnTotp(services, principal),
  }),
];
