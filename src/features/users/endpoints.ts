import { z } from 'zod';
import { accessCatalogue } from '../../core/policy/access-catalogue.js';
import { createUser } from '../../core/users/create-user.js';
import { deleteUser } from '../../core/users/delete-user.js';
import { getUser, listUsers } from '../../core/users/find-users.js';
import { pageOfSessions } from '../../core/sessions/own-sessions.js';
import { pageQuery } from '../../core/paging.js';
import { updateUser, userChangeInput } from '../../core/users/update-user.js';
import { listUserFactors, resetUserFactors } from './user-factors.js';
import { userInput } from '../../core/users/user-input.js';
import { listUserSessions, revokeUserSessions } from './user-sessions.js';
import { endpoint } from '../../http/api/endpoint.js';
import { action } from '../../http/api/action.js';
import { ifMatch, withETag } from '../../http/api/conditional.js';
import * as replies from '../../http/api/replies.js';

const oneUser = z.object({ user: replies.user });

export const userEndpoints = [
  endpoint({
    method: 'GET',
    path: '/admin/users',
    summary: 'List and search users',
    signedIn: true,
    permission: 'users.read',
    query: pageQuery,
    returns: replies.pageOfItems(replies.user),
    handle: ({ services, principal, query }) => listUsers(services, principal, query),
  }),

  endpoint({
    method: 'POST',
    path: '/admin/users',
    summary: 'Create a user',
    signedIn: true,
    permission: 'users.manage',
    body: userInput,
    status: 201,
    returns: oneUser,
    handle: async ({ services, principal, body, response }) => ({
      user: withETag(response, await createUser(services, principal, body)),
    }),
  }),

  endpoint({
    method: 'GET',
    path: '/admin/users/:id',
    summary: 'One user',
    signedIn: true,
    permission: 'users.read',
    returns: oneUser,
    handle: async ({ services, principal, id, response }) => ({
      user: withETag(response, await getUser(services, principal, id)),
    }),
  }),

  endpoint({
    method: 'PATCH',
    path: '/admin/users/:id',
    summary: 'Change a user',
    signedIn: true,
    permission: 'users.manage',
    body: userChangeInput,
    returns: oneUser,
    conditional: true,
    handle: async ({ services, principal, id, body, response }) => ({
      user: withETag(response, await updateUser(services, principal, id, body, ifMatch(response))),
    }),
  }),

  endpoint({
    method: 'DELETE',
    path: '/admin/users/:id',
    summary: 'Delete a user',
    signedIn: true,
    permission: 'users.manage',
    returns: oneUser,
    conditional: true,
    handle: async ({ services, principal, id, response }) => ({
      user: await deleteUser(services, principal, id, ifMatch(response)),
    }),
  }),

  endpoint({
    method: 'GET',
    path: '/admin/users/:id/sessions',
    summary: "A user's sessions",
    signedIn: true,
    permission: 'users.read',
    query: pageQuery,
    returns: replies.pageOfItems(replies.session),
    handle: async ({ services, principal, id, query }) =>
      pageOfSessions(await listUserSessions(services, principal, id), query),
  }),

  action({
    method: 'DELETE',
    path: '/admin/users/:id/sessions',
    summary: "End all of a user's sessions",
    signedIn: true,
    permission: 'users.manage',
    handle: ({ services, principal, id }) => revokeUserSessions(services, principal, id),
  }),

  endpoint({
    method: 'GET',
    path: '/admin/users/:id/factors',
    summary: 'The kinds of second factor that a user has',
    signedIn: true,
    permission: 'users.read',
    returns: z.object({ factors: z.array(z.enum(['totp', 'passkey'])) }),
    handle: async ({ services, principal, id }) => ({
      factors: await listUserFactors(services, principal, id),
    }),
  }),

  action({
    method: 'DELETE',
    path: '/admin/users/:id/factors',
    summary: "Remove a user's second factors, and end their sessions",
    signedIn: true,
    permission: 'users.manage',
    handle: ({ services, principal, id }) => resetUserFactors(services, principal, id),
  }),

  endpoint({
    method: 'GET',
    path: '/admin/roles',
    summary: 'The roles, permissions and scope types',
    signedIn: true,
    permission: 'users.read',
    returns: replies.catalogue,
    handle: ({ services, principal }) => accessCatalogue(services, principal),
  }),
];
