import { isGlobalAdmin } from '../../core/policy/administration.js';
import type { FeatureUi } from '../../ui/feature-ui.js';
import { t } from './messages.js';
import { consolePages } from './pages.js';

export const ui: FeatureUi = {
  pages: consolePages,
  consoleSections: [
    { order: 50, path: '/console/routes', label: t('console.routes.title'), isVisibleTo: isGlobalAdmin },
  ],
};
