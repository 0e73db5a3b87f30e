import { looksLikeApiKey } from '../features/api-keys/table.js';
import { looksLikeOurs } from '../core/sessions/tokens.js';

/** The token or API key in an `Authorization` header, if it is the gateway's. Any other is the upstream's business. */
export function ownBearerToken(authorization: string | undefined): string | undefined {
  if (authorization?.slice(0, 6).toLowerCase() !== 'bearer') return undefined;
  const token = authorization.slice(6).trim();
  return looksLikeOurs(token) || looksLikeApiKey(token) ? token : undefined;
}
