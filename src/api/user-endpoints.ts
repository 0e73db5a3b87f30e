import { createUser } from '../flows/create-user.js';
import { userInput } from '../flows/user-input.js';
import { endpoint } from '../http/endpoint.js';

export const userEndpoints = [
  endpoint({
    method: 'POST',
    path: '/admin/users',
    summary: 'Create a user',
    signedIn: true,
    body: userInput,
    status: 201,
    handle: async ({ core, caller, body }) => ({ user: await createUser(core, caller, body) }),
  }),
];
