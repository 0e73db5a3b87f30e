import { z } from 'zod';
import { defaultMembership } from '../../core/memberships/in-force.js';
import { toUser } from '../../core/users/account.js';
import { endpoint } from '../../http/api/endpoint.js';
import * as replies from '../../http/api/replies.js';
import {
  apiSignInContext,
  signInReply,
  sessionOptionsInput,
  sessionReply,
} from '../../http/api/session-reply.js';
import { acceptanceInput, acceptInvitation } from './accept.js';
import { invitationQuery, listInvitations, revokeInvitation } from './manage.js';
import { offersInvitations } from './offered.js';
import { invitationInput, sendInvitation } from './send.js';
import { invitationView } from './view.js';
import { findVisitor } from './visitor.js';

const oneInvitation = z.object({ invitation: invitationView });

export const endpoints = [
  endpoint({
    method: 'POST',
    path: '/invitations/accept',
    summary: 'Accept an invitation, as the signed-in user or as a newcomer',
    signedIn: false,
    offered: offersInvitations,
    body: acceptanceInput.extend(sessionOptionsInput.shape),
    returns: replies.signedIn.extend({
      invitation: invitationView.pick({ tenant: true, roles: true }),
    }),
    async handle({ services, context, body: { device, tokens, ...input } }) {
      const { principal, error } = await findVisitor(context);
      // A client whose access token has expired must hear that, to know that a refresh will help.
      if (error && error.code !== 'UNAUTHENTICATED' && input.password === undefined) throw error;
      const signInContext = apiSignInContext(context, { device, tokens });
      const accepted = await acceptInvitation(services, principal, input, signInContext);
      const invitation = { tenant: accepted.invitation.tenant, roles: accepted.invitation.roles };
      if (accepted.signedIn) return { ...signInReply(context, accepted.signedIn), invitation };
      const { account, session } = accepted;
      const user = toUser(account, services.roles, defaultMembership(account, session));
      const accessExpiresAt = principal?.session.accessExpiresAt ?? 0;
      return { ...sessionReply({ user, session, accessExpiresAt }), invitation };
    },
  }),

  endpoint({
    method: 'POST',
    path: '/admin/invitations',
    summary: 'Invite someone by mail',
    signedIn: true,
    permission: 'users.manage',
    offered: offersInvitations,
    body: invitationInput,
    status: 201,
    returns: oneInvitation,
    handle: async ({ services, context, principal, body }) => ({
      invitation: await sendInvitation(services, principal, body, context.runtime.site.origin),
    }),
  }),

  endpoint({
    method: 'GET',
    path: '/admin/invitations',
    summary: 'List and search the invitations that are still open',
    signedIn: true,
    permission: 'users.read',
    offered: offersInvitations,
    query: invitationQuery,
    returns: replies.pageOfItems(invitationView),
    handle: ({ services, principal, query }) => listInvitations(services, principal, query),
  }),

  endpoint({
    method: 'DELETE',
    path: '/admin/invitations/:id',
    summary: 'Revoke an invitation',
    signedIn: true,
    permission: 'users.manage',
    offered: offersInvitations,
    returns: oneInvitation,
    handle: async ({ services, principal, id }) => ({
      invitation: await revokeInvitation(services, principal, id),
    }),
  }),
];
