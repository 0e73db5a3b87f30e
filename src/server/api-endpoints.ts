import { FEATURES } from '../features/index.js';
import { endpoint, type Endpoint } from '../http/api/endpoint.js';
import { describeApi } from '../http/api/openapi.js';
import { healthEndpoints, type Lifecycle } from './health/endpoints.js';

const keysEndpoint = endpoint({
  method: 'GET',
  path: '/jwks.json',
  summary: 'The public keys that verify X-User-Assertion',
  signedIn: false,
  handle: ({ services }) => services.assertions.jwks,
});

/** The whole JSON API, with paths relative to `authPath`. */
export async function apiEndpoints(lifecycle: Lifecycle): Promise<Endpoint[]> {
  const ofFeatures: Endpoint[] = [];
  for (const { api } of FEATURES) if (api) ofFeatures.push(...(await api()).endpoints);
  let description: object | undefined;
  const all: Endpoint[] = [
    ...ofFeatures,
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
