import type { FeatureUi } from '../../ui/feature-ui.js';
import { notices } from './notices.js';
import { overviewPage, profilePanel, sessionsPanel, signInPanel } from './overview-page.js';
import { passwordPage } from './password-page.js';
import { sessionPages } from './session-pages.js';
import { stepUpPage } from './step-up-page.js';

export const ui: FeatureUi = {
  pages: [overviewPage, passwordPage, ...sessionPages, stepUpPage],
  notices: Object.values(notices),
  accountPanels: [
    { order: 10, render: profilePanel },
    { order: 20, render: signInPanel },
    { order: 40, render: sessionsPanel },
  ],
};
