import { defineNotices } from '../../ui/notices.js';

export const notices = defineNotices({
  'code-sent': 'A new code is on its way. The earlier one no longer works.',
});
