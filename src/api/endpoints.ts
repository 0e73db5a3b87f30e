import { endpoint, type Endpoint } from '../http/endpoint.js';
import { apiKeyEndpoints } from './api-key-endpoints.js';
import { auditEndpoints } from './audit-endpoints.js';
import { healthEndpoints, type Lifecycle } from './health-endpoints.js';
import { describeApi } from './openapi.js';
import { passkeyEndpoints } from './passkey-endpoints.js';
import { passwordEndpoints } from './password-endpoints.js';
import { sessionEndpoints } from './session-endpoints.js';
import { signInEndpoints } from './sign-in-endpoints.js';
import { tenantEndpoints } from './tenant-endpoints.js';
import { totpEndpoints } from './totp-endpoints.js';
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
  let description: object | undefined;
  const all: Endpoint[] = [
    ...signInEndpoints,
    ...sessionEndpoints,
    ...passwordEndpoints,
    ...totpEndpoints,
    ...passkeyEndpoints,
    ...apiKeyEndpoints,
    ...userEndpoints,
    ...tenantEndpoints,
    ...auditEndpoints,
    ...healthEndpoints(lifecycle),
    keysEndpoint,
    endpoint({
      method: 'GET',
      path: '/openapi.json',
      summary: 'This description',
      signedIn: false,
      handle: ({ visit }) => (description ??= describeApi(all, visit.edge)),
    }),
  ];
  return all;
}
