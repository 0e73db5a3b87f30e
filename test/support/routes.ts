// The gateway's private lists of endpoints and pages, for the tests that must cover every one of them.
import { createDialects } from '../../src/dialects/all.js';
import { FEATURES } from '../../src/features/index.js';
import { apiEndpoints } from '../../src/server/api-endpoints.js';
import { APP, load } from './config-files.ts';

/** The JSON API, with paths below `authPath`. */
export const ENDPOINTS = await apiEndpoints({ started: true, draining: false });

/** The endpoints that this value of the `dialects` setting adds, with their full paths. */
export function dialectEndpoints(dialects) {
  const { config } = load(`${APP}dialects: ${JSON.stringify(dialects)}\n`);
  return createDialects(config).flatMap(({ endpoints }) => endpoints);
}

/** Every page, with paths below `authPath`. */
export async function loadPages() {
  const pages = [];
  for (const { ui } of FEATURES) if (ui) pages.push(...(await ui()).ui.pages);
  return pages;
}

/** Checks a reply against what /auth/openapi.json says of its route: no field is missing, and none is extra. */
export function expectAsDescribed(route, reply) {
  const { returns, status = 200 } = ENDPOINTS.find(({ method, path }) => `${method} ${path}` === route);
  expect(reply.status).toBe(status);
  if (typeof returns === 'string') expect(reply.headers['content-type']).toContain(returns);
  else expect(returns.parse(reply.body)).toEqual(reply.body);
}
