import type { FeatureUi } from '../../ui/feature-ui.js';
import { totpPages } from './pages.js';

export const ui: FeatureUi = { pages: totpPages };
