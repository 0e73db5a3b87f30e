import type { FeatureUi } from '../../ui/feature-ui.js';
import { consolePages } from './pages.js';

export const ui: FeatureUi = { pages: consolePages };
