import type { FeatureUi } from '../../ui/feature-ui.js';
import { notices } from './notices.js';
import { passkeyPages, passkeysPanel } from './pages.js';
import { passkeyFactorUi, passkeySignInOption, passkeySignInPage } from './sign-in-ui.js';

export const ui: FeatureUi = {
  pages: [...passkeyPages, passkeySignInPage],
  notices: Object.values(notices),
  accountPanels: [{ order: 30, render: passkeysPanel }],
  signInOptions: [passkeySignInOption],
  secondFactors: [passkeyFactorUi],
};
