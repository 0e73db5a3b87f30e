import type { Client } from '../events/audit-log.js';
import { Refusal } from '../../base/errors.js';
import { identifyApiKey } from '../../features/api-keys/table.js';
import type { Database } from '../../storage/sql/database.js';
import type { Throttle } from '../sign-in/throttle/throttle.js';
import type { CachedAccess, IdentityCache } from './identity-cache.js';
import type { Standings } from './verifier.js';

interface Parts {
  database: Database;
  standings: Standings;
  cache: IdentityCache;
  throttle: Throttle;
}

/** Turns an API key into an identity, on the same kind of lease as a session's. */
export class KeyAuthenticator {
  constructor(private readonly parts: Parts) {}

  async authenticate(key: string, { address }: Client): Promise<CachedAccess> {
    const { database, standings, cache, throttle } = this.parts;
    const stored = await database.read((db) => identifyApiKey(db, key));
    const standing = stored && (await standings.ofKey(stored));
    if (!standing) {
      await throttle.count({ kind: 'token', address });
      throw new Refusal('UNAUTHENTICATED', {
        message: 'The API key is wrong, has expired or has been revoked.',
      });
    }
    const { createdAt, expiresAt } = standing.record;
    const served = {
      lease: cache.grant(standing, createdAt),
      accessExpiresAt: expiresAt ?? Infinity,
      refreshToken: '',
    };
    cache.remember(key, served);
    return served;
  }
}
