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
    handle: ({ core, caller }) => totpStatus(core, caller),
  }),

  endpoint({
    method: 'POST',
    path: '/totp',
    summary: 'Begin to set up an authenticator app',
    signedIn: true,
    returns: z.object({ secret: z.string(), uri: z.string() }),
    handle: ({ core, caller }) => beginTotp(core, caller),
  }),

  endpoint({
    method: 'POST',
    path: '/totp/confirm',
    summary: 'Finish setting it up, with its first code',
    signedIn: true,
    body: codeBody,
    returns: replies.recoveryCodes,
    handle: async ({ core, caller, body }) => ({ recoveryCodes: await confirmTotp(core, caller, body.code) }),
  }),

  endpoint({
    method: 'POST',
    path: '/totp/recovery-codes',
    summary: 'Replace the recovery codes',
    signedIn: true,
    returns: replies.recoveryCodes,
    handle: async ({ core, caller }) => ({ recoveryCodes: await renewRecoveryCodes(core, caller) }),
  }),

  action({
    method: 'POST',
    path: '/totp/prove',
    summary: 'Let this session pass a second factor, with a code or a recovery code',
    signedIn: true,
    body: codeBody,
    handle: ({ core, caller, body }) => stepUpWithCode(core, caller, body.code),
  }),

  action({
    method: 'DELETE',
    path: '/totp',
    summary: 'Remove the authenticator app and the recovery codes',
    signedIn: true,
    handle: ({ core, caller }) => removeOwnTotp(core, caller),
  }),
];
