import { defineNotices } from '../../ui/notices.js';
import { t } from './messages.js';

export const notices = defineNotices({
  'password-changed': t('account.password.changed'),
});
