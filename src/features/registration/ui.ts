import type { FeatureUi } from '../../ui/feature-ui.js';
import { registrationPage } from './pages.js';

export const ui: FeatureUi = { pages: [registrationPage] };
