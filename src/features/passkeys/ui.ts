import type { FeatureUi } from '../../ui/feature-ui.js';
import { passkeyPages } from './pages.js';

export const ui: FeatureUi = { pages: passkeyPages };
