import type { FeatureUi } from '../../ui/feature-ui.js';
import { consolePages } from './pages.js';
import { isGlobalAdmin } from '../../core/policy/administration.js';
import { t } from './messages.js';

export const ui: FeatureUi = {
  pages: consolePages,
  consoleSections: [
    { order: 50, path: '/console/routes', label: t('console.routes.title'), isVisibleTo: isGlobalAdmin },
  ],
};
