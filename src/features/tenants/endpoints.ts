import { z } from 'zod';
import { pageQuery } from '../../core/paging.js';
import { ifMatch, withETag } from '../../http/api/conditional.js';
import { endpoint } from '../../http/api/endpoint.js';
import * as replies from '../../http/api/replies.js';
import {
  createTenant,
  deleteTenant,
  getTenant,
  listTenants,
  newTenantInput,
  tenantChangeInput,
  updateTenant,
} from './manage.js';

const tenantReply = z.object({ id: z.string(), name: z.string(), joinToken: z.string() });

const oneTenant = z.object({ tenant: tenantReply });

export const endpoints = [
  endpoint({
    method: 'GET',
    path: '/admin/tenants',
    summary: 'List and search tenants',
    signedIn: true,
    permission: 'tenants.manage',
    query: pageQuery,
    returns: replies.pageOfItems(tenantReply),
    handle: ({ services, principal, query }) => listTenants(services, principal, query),
  }),

  endpoint({
    method: 'POST',
    path: '/admin/tenants',
    summary: 'Create a tenant',
    signedIn: true,
    permission: 'tenants.manage',
    body: newTenantInput,
    status: 201,
    returns: oneTenant,
    handle: async ({ services, principal, body, response }) => ({
      tenant: withETag(response, await createTenant(services, principal, body)),
    }),
  }),

  endpoint({
    method: 'GET',
    path: '/admin/tenants/:id',
    summary: 'One tenant',
    signedIn: true,
    permission: 'tenants.manage',
    returns: oneTenant,
    handle: async ({ services, principal, id, response }) => ({
      tenant: withETag(response, await getTenant(services, principal, id)),
    }),
  }),

  endpoint({
    method: 'PATCH',
    path: '/admin/tenants/:id',
    summary: 'Rename a tenant, or replace its join token',
    signedIn: true,
    permission: 'tenants.manage',
    body: tenantChangeInput,
    returns: oneTenant,
    conditional: true,
    handle: async ({ services, principal, id, body, response }) => ({
      tenant: withETag(response, await updateTenant(services, principal, id, body, ifMatch(response))),
    }),
  }),

  endpoint({
    method: 'DELETE',
    path: '/admin/tenants/:id',
    summary: 'Delete a tenant that has no users',
    signedIn: true,
    permission: 'tenants.manage',
    returns: oneTenant,
    conditional: true,
    handle: async ({ services, principal, id, response }) => ({
      tenant: await deleteTenant(services, principal, id, ifMatch(response)),
    }),
  }),
];
