/** What `?done=` can say after a redirect. The address holds only a key, so no link can put words on a page. */
const NOTICES = {
  'password-reset': 'Your password is changed. Sign in with the new one.',
  'password-reset-keys-revoked':
    'Your password is changed. Sign in with the new one. The account’s API keys are revoked, since they were made before this address was confirmed.',
  'code-sent': 'A new code is on its way. The earlier one no longer works.',
  'code-requested': 'You have asked for a new code. Only the newest one works.',
  'password-changed': 'Your password is changed, and your other sessions have ended.',
  'session-ended': 'The session has ended.',
  'sessions-ended': 'The sessions have ended.',
  'totp-on': 'The authenticator app is set up.',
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

/** These tell of something that did not happen. */
const WARNINGS = {
  'already-sent': 'That form had been sent before, so nothing was done this time.',
  'still-running':
    'That form is still being dealt with. Check whether it took effect before you send it again.',
  'step-expired': 'That step has expired or is already done. Sign in to start again.',
};

export type Notice = keyof typeof NOTICES | keyof typeof WARNINGS;

export function noticeOf(key = ''): { text: string; good: boolean } | undefined {
  if (Object.hasOwn(NOTICES, key)) return { text: NOTICES[key as keyof typeof NOTICES], good: true };
  return Object.hasOwn(WARNINGS, key)
    ? { text: WARNINGS[key as keyof typeof WARNINGS], good: false }
    : undefined;
}
