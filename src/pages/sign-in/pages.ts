import type { Page } from '../page.js';
import { passwordPages } from './password.js';
import { providerPages } from './provider.js';
import { recoveryPages } from './recovery.js';
import { registrationPage } from './registration.js';
import { signOutPage } from './sign-out.js';
import { stepPages } from './steps.js';

export const signInPages: Page[] = [
  ...passwordPages,
  ...stepPages,
  ...providerPages,
  ...recoveryPages,
  registrationPage,
  signOutPage,
];
