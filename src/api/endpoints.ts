import { endpoint, type Endpoint } from '../http/endpoint.js';
import { auditEndpoints } from './audit-endpoints.js';
import { healthEndpoints, type Lifecycle } from './health-endpoints.js';
import { sessionEndpoints } from './session-endpoints.js';
import { userEndpoints } from './user-endpoints.js';

const keysEndpoint = endpoint({
  method: 'GET',
  path: '/jwks.json',
  summary: 'The public keys that verify X-User-Assertion',
  signedIn: false,
  handle: ({ core }) => core.assertions.jwks,
});

/** The whole JSON API, with paths relative to `authPath`. */
export function apiEndpoints(lifecycle: Lifecycle): Endpoint[] {
  return [
    ...sessionEndpoints,
    ...userEndpoints,
    ...auditEndpoints,
    ...healthEndpoints(lifecycle),
    keysEndpoint,
  ];
}
