import type { FeatureUi } from '../../ui/feature-ui.js';
import { providersPage } from './console-page.js';
import { providerPages } from './pages.js';
import { runsGateway } from '../../core/policy/administration.js';
import { ProviderButtons } from './provider-buttons.js';

export const ui: FeatureUi = {
  pages: [...providerPages, providersPage],
  signInOptions: [{ order: 10, Button: ProviderButtons }],
  consoleSections: [
    { order: 60, path: '/console/providers', label: 'Single sign-on', isVisibleTo: runsGateway },
  ],
};
