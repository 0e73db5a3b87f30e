import { z } from 'zod';
import { endOwnSession, listOwnSessions, pageOfSessions } from '../../core/sessions/own-sessions.js';
import { pageQuery } from '../../core/paging.js';
import { refresh } from '../../core/sessions/refresh.js';
import { signOut } from '../../core/sessions/sign-out.js';
import { tokensIn } from '../../http/admit.js';
import { endpoint } from '../../http/api/endpoint.js';
import { action } from '../../http/api/action.js';
import * as replies from '../../http/api/replies.js';
import { deliver, sessionReply } from '../../http/api/session-reply.js';

export const sessionEndpoints = [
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
      const sent = tokensIn(context.inbound);
      const credentials = body.refreshToken
        ? { ...sent, refresh: [body.refreshToken, ...sent.refresh] }
        : sent;
      await signOut(services, credentials, { everywhere: body.everywhere, client: context.client });
      context.clearCookies();
    },
  }),

  endpoint({
    method: 'GET',
    path: '/me',
    summary: 'The signed-in user and session',
    signedIn: true,
    returns: replies.me,
    handle: ({ principal: { user, sessionRecord, session } }) =>
      sessionReply({ user, session: sessionRecord, accessExpiresAt: session.accessExpiresAt }),
  }),

  endpoint({
    method: 'GET',
    path: '/sessions',
    summary: "The signed-in user's sessions",
    signedIn: true,
    query: pageQuery,
    returns: replies.pageOfItems(replies.session),
    handle: async ({ services, principal, query }) =>
      pageOfSessions(await listOwnSessions(services, principal), query),
  }),

  action({
    method: 'DELETE',
    path: '/sessions/:id',
    summary: "End one of the signed-in user's sessions",
    signedIn: true,
    handle: ({ services, principal, id }) => endOwnSession(services, principal, id),
  }),
];
