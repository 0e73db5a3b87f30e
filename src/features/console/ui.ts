import type { FeatureUi } from '../../ui/feature-ui.js';
import { consolePages } from './pages.js';
import { runsGateway } from '../../core/policy/administration.js';

export const ui: FeatureUi = {
  pages: consolePages,
  consoleSections: [{ order: 50, path: '/console/routes', label: 'Routes', isVisibleTo: runsGateway }],
};
