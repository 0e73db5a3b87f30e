import type { FeatureUi } from '../../ui/feature-ui.js';
import { providersPage } from './console-page.js';
import { providerPages } from './pages.js';

export const ui: FeatureUi = { pages: [...providerPages, providersPage] };
