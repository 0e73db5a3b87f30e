import { defineNotices } from '../../ui/notices.js';

export const notices = defineNotices({
  'password-changed': 'Your password is changed, and your other sessions have ended.',
});
