import { pageQuery } from '../../core/paging.js';
import { isSession } from '../../core/sessions/bearer-credential.js';
import { listOwnSessions, paginateSessions, revokeOwnSession } from '../../core/sessions/own-sessions.js';
import { action } from '../../http/api/action.js';
import { endpoint } from '../../http/api/endpoint.js';
import * as replies from '../../http/api/replies.js';
import { sessionReply } from '../../http/api/session-reply.js';
import { changePassword, passwordChangeInput } from './change-password.js';

export const endpoints = [
  endpoint({
    method: 'GET',
    path: '/me',
    summary: 'The signed-in user and session',
    signedIn: true,
    returns: replies.me,
    handle: ({ principal: { user, credential, session } }) =>
      sessionReply({
        user,
        session: isSession(credential) ? credential : undefined,
        accessExpiresAt: session.accessExpiresAt,
      }),
  }),

  endpoint({
    method: 'GET',
    path: '/sessions',
    summary: "The signed-in user's sessions",
    signedIn: true,
    query: pageQuery,
    returns: replies.pageOfItems(replies.session),
    handle: async ({ services, principal, query }) =>
      paginateSessions(await listOwnSessions(services, principal), query),
  }),

  action({
    method: 'DELETE',
    path: '/sessions/:id',
    summary: "End one of the signed-in user's sessions",
    signedIn: true,
    handle: ({ services, principal, id }) => revokeOwnSession(services, principal, id),
  }),

  action({
    method: 'POST',
    path: '/password',
    summary: "Change one's password, and end one's other sessions",
    signedIn: true,
    body: passwordChangeInput,
    handle: ({ services, principal, body }) => changePassword(services, principal, body),
  }),
];
