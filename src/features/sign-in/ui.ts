import type { FeatureUi } from '../../ui/feature-ui.js';
import { passwordPages } from './password-page.js';
import { signOutPage } from './sign-out-page.js';
import { stepPages } from './step-pages.js';

export const ui: FeatureUi = { pages: [...passwordPages, ...stepPages, signOutPage] };
