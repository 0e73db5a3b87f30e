import type { FeatureUi } from '../../ui/feature-ui.js';
import { totpPages, totpRows } from './pages.js';
import { notices } from './notices.js';
import { totpFactorUi } from './factor-ui.js';

export const ui: FeatureUi = {
  pages: totpPages,
  notices: Object.values(notices),
  accountSignInRows: [{ order: 10, render: totpRows }],
  secondFactors: [totpFactorUi],
};
