import type { FeatureUi } from '../../ui/feature-ui.js';
import { totpFactorUi } from './factor-ui.js';
import { notices } from './notices.js';
import { totpPages, totpRows } from './pages.js';

export const ui: FeatureUi = {
  pages: totpPages,
  notices: Object.values(notices),
  accountSignInRows: [{ order: 10, render: totpRows }],
  secondFactors: [totpFactorUi],
};
