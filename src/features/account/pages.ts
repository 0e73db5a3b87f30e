import type { Page } from '../../ui/page.js';
import { apiKeyPages } from '../api-keys/pages.js';
import { overviewPage } from './overview-page.js';
import { passkeyPages } from '../passkeys/pages.js';
import { passwordPage } from './password-page.js';
import { sessionPages } from './session-pages.js';
import { stepUpPage } from './step-up-page.js';
import { totpPages } from '../totp/pages.js';

export const accountPages: Page[] = [
  overviewPage,
  passwordPage,
  ...sessionPages,
  ...totpPages,
  ...passkeyPages,
  ...apiKeyPages,
  stepUpPage,
];
