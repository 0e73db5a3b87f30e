import { defineNotices } from '../../ui/notices.js';

export const notices = defineNotices({
  'passkey-added': 'The passkey is added.',
  'passkey-removed': 'The passkey is removed.',
});
