import { defineNotices } from '../../ui/notices.js';
import { t } from './messages.js';

export const notices = defineNotices({
  'passkey-added': t('passkeys.add.done'),
  'passkey-removed': t('passkeys.remove.done'),
});
