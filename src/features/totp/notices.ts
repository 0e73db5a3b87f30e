import { defineNotices } from '../../ui/notices.js';

export const notices = defineNotices({
  'totp-on': 'The authenticator app is set up.',
  'totp-removed': 'The authenticator app is removed.',
});
