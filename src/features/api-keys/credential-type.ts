import type { CredentialType } from '../../core/sessions/bearer-credential.js';
import {
  findApiKeyByToken,
  findApiKeys,
  findUserApiKeys,
  looksLikeApiKey,
  recordApiKeyUse,
  removeApiKeys,
} from './table.js';

/** Tells the authenticator how to authenticate a request by an API key. */
export const credentialType: CredentialType = {
  name: 'apiKeys',
  label: 'API keys',
  singular: 'API key',
  withArticle: 'an API key',
  recognizes: looksLikeApiKey,
  findByToken: findApiKeyByToken,
  findByIds: findApiKeys,
  recordUse: recordApiKeyUse,
  async revokeAll(tx, userId, reason) {
    const keys = await findUserApiKeys(tx, userId);
    await removeApiKeys(tx, userId);
    return keys.map(({ id, name }) => ({ type: 'api_key_revoked', details: { id, name, reason } }));
  },
};
