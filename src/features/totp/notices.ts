import { defineNotices } from '../../ui/notices.js';
import { t } from './messages.js';

export const notices = defineNotices({
  'totp-on': t('totp.setUp.done'),
  'totp-removed': t('totp.remove.done'),
});
