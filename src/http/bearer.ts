import type { CredentialType } from '../core/sessions/bearer-credential.js';
import { hasGatewayTokenPrefix } from '../core/sessions/tokens.js';

/** Returns the token in an `Authorization` header if it is one of the gateway's. Any other is left for the upstream. */
export function ownBearerToken(
  authorization: string | undefined,
  credentialTypes: readonly CredentialType[],
): string | undefined {
  if (authorization?.slice(0, 6).toLowerCase() !== 'bearer') return undefined;
  const token = authorization.slice(6).trim();
  return hasGatewayTokenPrefix(token) || credentialTypes.some((type) => type.recognizes(token))
    ? token
    : undefined;
}
