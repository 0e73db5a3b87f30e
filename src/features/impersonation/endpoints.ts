import { IMPERSONATE } from '../../core/policy/impersonation.js';
import { endpoint } from '../../http/api/endpoint.js';
import * as replies from '../../http/api/replies.js';
import { signInReply, sessionReply } from '../../http/api/session-reply.js';
import { goBack } from './go-back.js';
import { impersonate, impersonationInput, offersImpersonation } from './impersonate.js';

export const endpoints = [
  endpoint({
    method: 'POST',
    path: '/admin/users/:id/impersonate',
    summary: 'Act as a user, for at most an hour',
    signedIn: true,
    permission: IMPERSONATE,
    offered: offersImpersonation,
    body: impersonationInput,
    returns: replies.signedIn,
    async handle({ services, context, principal, id, body }) {
      const signedIn = await impersonate(services, principal, id, body);
      if (signedIn.tokenSet.record.policy.delivery === 'cookie')
        context.clearShadowingCookies(signedIn.tokenSet);
      return signInReply(context, signedIn);
    },
  }),

  endpoint({
    method: 'DELETE',
    path: '/impersonation',
    summary: "End an impersonation, and go back to one's own session",
    signedIn: true,
    allowsImpersonation: true,
    offered: offersImpersonation,
    returns: replies.me,
    handle: async ({ context, principal }) => sessionReply(await goBack(context, principal)),
  }),
];
