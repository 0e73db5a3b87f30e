import { defineNotices } from '../../ui/notices.js';
import { t } from './messages.js';

export const notices = defineNotices({
  'user-created': t('users.new.done'),
  'user-disabled': t('users.disable.done'),
  'user-enabled': t('users.enable.done'),
  'user-deleted': t('users.delete.done'),
  'secret-set': t('users.secretSet'),
  'factors-reset': t('users.resetFactors.done'),
});
