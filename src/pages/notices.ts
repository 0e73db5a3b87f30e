/** What `?done=` can say after a redirect. The address holds only a key, so no link can put words on a page. */
const NOTICES = {
  'password-reset': 'Your password is changed. Sign in with the new one.',
  'password-changed': 'Your password is changed, and your other sessions have ended.',
  'session-ended': 'The session has ended.',
  'sessions-ended': 'The sessions have ended.',
  'totp-removed': 'The authenticator app is removed.',
  'passkey-added': 'The passkey is added.',
  'passkey-removed': 'The passkey is removed.',
  'key-revoked': 'The API key is revoked.',
  saved: 'The changes are saved.',
  'user-created': 'The user is created.',
  'user-disabled': 'The user is disabled.',
  'user-enabled': 'The user is enabled.',
  'user-deleted': 'The user is deleted.',
  'secret-set': 'It is set, and the user’s sessions have ended.',
  'factors-reset': 'The second factors are removed.',
  'tenant-created': 'The tenant is created.',
  'tenant-deleted': 'The tenant is deleted.',
  'token-replaced': 'The join token is replaced.',
};

export type Notice = keyof typeof NOTICES;

export const noticeText = (key = ''): string | undefined =>
  Object.hasOwn(NOTICES, key) ? NOTICES[key as Notice] : undefined;
