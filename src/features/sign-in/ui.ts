import type { FeatureUi } from '../../ui/feature-ui.js';
import { notices } from './notices.js';
import { passwordPages } from './password-page.js';
import { signInView } from './sign-in-view.js';
import { signOutPage } from './sign-out-page.js';
import { stepPages } from './step-pages.js';
import { toDeviceStep, toSecondFactorStep } from './step-views.js';

export const ui: FeatureUi = {
  pages: [...passwordPages, ...stepPages, signOutPage],
  notices: Object.values(notices),
  signInViews: { form: signInView, toSecondFactorStep, toDeviceStep },
};
