import { defineNotices } from '../../ui/notices.js';

export const notices = defineNotices({
  'user-created': 'The user is created.',
  'user-disabled': 'The user is disabled.',
  'user-enabled': 'The user is enabled.',
  'user-deleted': 'The user is deleted.',
  'secret-set': 'It is set, and the user’s sessions have ended.',
  'factors-reset': 'The second factors are removed.',
});
