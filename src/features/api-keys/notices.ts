import { defineNotices } from '../../ui/notices.js';

export const notices = defineNotices({
  'key-revoked': 'The API key is revoked.',
  'password-reset-keys-revoked':
    'Your password is changed. Sign in with the new one. The account’s API keys are revoked, since they were made before this address was confirmed.',
});
