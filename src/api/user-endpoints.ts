import { createUser, newUserInput } from '../flows/create-user.js';
import { endpoint } from '../http/endpoint.js';

export const userEndpoints = [
  endpoint({
    method: 'POST',
    path: '/admin/users',
    summary: 'Create a user',
    signedIn: true,
    body: newUserInput,
    status: 201,
    handle: async ({ core, caller, body }) => ({ user: await createUser(core, caller, body) }),
  }),
];
