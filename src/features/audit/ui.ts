import type { FeatureUi } from '../../ui/feature-ui.js';
import { auditPage } from './pages.js';

export const ui: FeatureUi = { pages: [auditPage] };
