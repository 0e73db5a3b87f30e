import { defineNotices } from '../../ui/notices.js';

export const notices = defineNotices({
  'tenant-created': 'The tenant is created.',
  'tenant-deleted': 'The tenant is deleted.',
  'token-replaced': 'The join token is replaced.',
});
