import type { FeatureUi } from '../../ui/feature-ui.js';
import { overviewPage } from './overview-page.js';
import { passwordPage } from './password-page.js';
import { sessionPages } from './session-pages.js';
import { stepUpPage } from './step-up-page.js';

export const ui: FeatureUi = { pages: [overviewPage, passwordPage, ...sessionPages, stepUpPage] };
