import type { Page } from '../page.js';
import { apiKeyPages } from './api-keys.js';
import { overviewPage } from './overview.js';
import { passkeyPages } from './passkeys.js';
import { passwordPage } from './password.js';
import { sessionPages } from './sessions.js';
import { stepUpPage } from './step-up.js';
import { totpPages } from './totp.js';

export const accountPages: Page[] = [
  overviewPage,
  passwordPage,
  ...sessionPages,
  ...totpPages,
  ...passkeyPages,
  ...apiKeyPages,
  stepUpPage,
];
