import { defineNotices } from '../../ui/notices.js';
import { t } from './messages.js';

export const notices = defineNotices({
  'tenant-created': t('tenants.new.done'),
  'tenant-deleted': t('tenants.delete.done'),
  'token-replaced': t('tenants.replaceToken.done'),
});
