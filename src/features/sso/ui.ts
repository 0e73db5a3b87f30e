import { isGlobalAdmin } from '../../core/policy/administration.js';
import type { FeatureUi } from '../../ui/feature-ui.js';
import { providersPage } from './console-page.js';
import { t } from './messages.js';
import { providerPages } from './pages.js';
import { ProviderButtons } from './provider-buttons.js';

export const ui: FeatureUi = {
  pages: [...providerPages, providersPage],
  signInOptions: [{ order: 10, Button: ProviderButtons }],
  consoleSections: [
    { order: 60, path: '/console/providers', label: t('sso.console.title'), isVisibleTo: isGlobalAdmin },
  ],
};
