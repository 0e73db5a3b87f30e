import type { CredentialType } from '../../core/sessions/bearer-credential.js';
import {
  apiKeysOf,
  findApiKeys,
  identifyApiKey,
  looksLikeApiKey,
  noteApiKeysUsed,
  removeApiKeys,
} from './table.js';

/** Tells the core how to authenticate a request by an API key. */
export const credentialType: CredentialType = {
  name: 'apiKeys',
  label: 'API keys',
  singular: 'API key',
  withArticle: 'an API key',
  recognizes: looksLikeApiKey,
  findByToken: identifyApiKey,
  findByIds: findApiKeys,
  recordUse: noteApiKeysUsed,
  async revokeAll(tx, userId, reason) {
    const keys = await apiKeysOf(tx, userId);
    await removeApiKeys(tx, userId);
    return keys.map(({ id, name }) => ({ type: 'api_key_revoked', details: { id, name, reason } }));
  },
};
