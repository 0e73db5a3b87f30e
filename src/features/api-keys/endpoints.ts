import { z } from 'zod';
import { createApiKey, listApiKeys, newApiKeyInput, revokeApiKey } from './manage.js';
import { pageOf, pageQuery } from '../../core/paging.js';
import { endpoint } from '../../http/api/endpoint.js';
import { action } from '../../http/api/action.js';
import * as replies from '../../http/api/replies.js';

export const apiKeyEndpoints = [
  endpoint({
    method: 'GET',
    path: '/api-keys',
    summary: "The signed-in user's API keys",
    signedIn: true,
    query: pageQuery,
    returns: replies.pageOfItems(replies.apiKey),
    handle: async ({ services, principal, query }) =>
      pageOf(await listApiKeys(services, principal), query, ({ name }) => name),
  }),

  endpoint({
    method: 'POST',
    path: '/api-keys',
    summary: 'Make an API key, which is shown this once',
    signedIn: true,
    body: newApiKeyInput,
    status: 201,
    returns: replies.apiKey.extend({ key: z.string() }),
    handle: ({ services, principal, body }) => createApiKey(services, principal, body),
  }),

  action({
    method: 'DELETE',
    path: '/api-keys/:id',
    summary: 'Revoke an API key',
    signedIn: true,
    handle: ({ services, principal, id }) => revokeApiKey(services, principal, id),
  }),
];
