import { defineNotices } from '../../ui/notices.js';

export const notices = defineNotices({
  'password-reset': 'Your password is changed. Sign in with the new one.',
  'code-requested': 'You have asked for a new code. Only the newest one works.',
});
