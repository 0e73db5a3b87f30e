import { apiEndpoints } from '../../src/server/api-endpoints.js';

export const ENDPOINTS = apiEndpoints({ started: true, draining: false });

/** Holds a reply to what /auth/openapi.json says of its route: no field missing, and none unmentioned. */
export function expectAsDescribed(route, reply) {
  const { returns, status = 200 } = ENDPOINTS.find(({ method, path }) => `${method} ${path}` === route);
  expect(reply.status).toBe(status);
  if (typeof returns === 'string') expect(reply.headers['content-type']).toContain(returns);
  else expect(returns.parse(reply.body)).toEqual(reply.body);
}
