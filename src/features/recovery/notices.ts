import { defineNotices } from '../../ui/notices.js';
import { t } from './messages.js';

export const notices = defineNotices({
  'password-reset': t('recovery.reset.done'),
  'code-requested': t('recovery.forgot.requestedAgain'),
});
