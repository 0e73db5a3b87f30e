import type { FeatureUi } from '../../ui/feature-ui.js';
import { recoveryPages } from './pages.js';
import { notices } from './notices.js';

export const ui: FeatureUi = {
  pages: recoveryPages,
  notices: Object.values(notices),
};
