import type { FeatureUi } from '../../ui/feature-ui.js';
import { notices } from './notices.js';
import { recoveryPages } from './pages.js';

export const ui: FeatureUi = {
  pages: recoveryPages,
  notices: Object.values(notices),
};
