import type { Page } from '../../ui/page.js';
import { passwordPages } from './password-page.js';
import { providerPages } from '../sso/pages.js';
import { recoveryPages } from '../recovery/pages.js';
import { registrationPage } from '../registration/pages.js';
import { signOutPage } from './sign-out-page.js';
import { stepPages } from './step-pages.js';

export const signInPages: Page[] = [
  ...passwordPages,
  ...stepPages,
  ...providerPages,
  ...recoveryPages,
  registrationPage,
  signOutPage,
];
