import type { Client } from '../events/audit-log.js';
import { GatewayError } from '../../base/errors.js';
import { identifyApiKey } from '../../features/api-keys/table.js';
import type { Database } from '../../storage/sql/database.js';
import type { Throttle } from '../sign-in/throttle/throttle.js';
import type { CachedAccess, IdentityCache } from './identity-cache.js';
import type { CredentialVerifier } from './verifier.js';

interface Parts {
  database: Database;
  verifier: CredentialVerifier;
  cache: IdentityCache;
  throttle: Throttle;
}

/** Turns an API key into an identity, on the same kind of lease as a session's. */
export class KeyAuthenticator {
  constructor(private readonly parts: Parts) {}

  async authenticate(key: string, { address }: Client): Promise<CachedAccess> {
    const { database, verifier, cache, throttle } = this.parts;
    const stored = await database.read((db) => identifyApiKey(db, key));
    const verified = stored && (await verifier.ofKey(stored));
    if (!verified) {
      await throttle.count({ kind: 'token', address });
      throw new GatewayError('UNAUTHENTICATED', {
        message: 'The API key is wrong, has expired or has been revoked.',
      });
    }
    const { createdAt, expiresAt } = verified.record;
    const served = {
      lease: cache.lease(verified, createdAt),
      accessExpiresAt: expiresAt ?? Infinity,
      refreshToken: '',
    };
    cache.remember(key, served);
    return served;
  }
}
