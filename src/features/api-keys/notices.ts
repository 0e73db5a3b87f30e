import { defineNotices } from '../../ui/notices.js';
import { t } from './messages.js';

export const notices = defineNotices({
  'key-revoked': t('apiKeys.revoke.done'),
  'password-reset-keys-revoked': t('apiKeys.revokedOnReset'),
});
