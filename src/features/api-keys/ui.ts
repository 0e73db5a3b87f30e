import type { FeatureUi } from '../../ui/feature-ui.js';
import { apiKeyPages } from './pages.js';

export const ui: FeatureUi = { pages: apiKeyPages };
