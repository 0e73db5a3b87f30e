import { endpoint, type Endpoint } from '../http/api/endpoint.js';
import { apiKeyEndpoints } from '../features/api-keys/endpoints.js';
import { auditEndpoints } from '../features/audit/endpoints.js';
import { healthEndpoints, type Lifecycle } from './health/endpoints.js';
import { describeApi } from '../http/api/openapi.js';
import { passkeyEndpoints } from '../features/passkeys/endpoints.js';
import { passwordEndpoints } from '../features/recovery/endpoints.js';
import { sessionEndpoints } from '../features/account/endpoints.js';
import { signInEndpoints } from '../features/sign-in/endpoints.js';
import { tenantEndpoints } from '../features/tenants/endpoints.js';
import { totpEndpoints } from '../features/totp/endpoints.js';
import { userEndpoints } from '../features/users/endpoints.js';

const keysEndpoint = endpoint({
  method: 'GET',
  path: '/jwks.json',
  summary: 'The public keys that verify X-User-Assertion',
  signedIn: false,
  handle: ({ services }) => services.assertions.jwks,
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
      handle: ({ context }) => (description ??= describeApi(all, context.runtime)),
    }),
  ];
  return all;
}
