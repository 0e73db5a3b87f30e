import type { FeatureUi } from '../../ui/feature-ui.js';
import { recoveryPages } from './pages.js';

export const ui: FeatureUi = { pages: recoveryPages };
