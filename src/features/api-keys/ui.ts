import type { FeatureUi } from '../../ui/feature-ui.js';
import { apiKeyPages, apiKeysPanel } from './pages.js';
import { notices } from './notices.js';

export const ui: FeatureUi = {
  pages: apiKeyPages,
  notices: Object.values(notices),
  accountPanels: [{ order: 50, render: apiKeysPanel }],
  auditFilters: [{ order: 80, label: 'API keys', types: ['api_key_created', 'api_key_revoked'] }],
  credentialTypes: [
    {
      name: 'apiKeys',
      disableWarning: 'Their API keys are revoked for good.',
      resetNotice: notices['password-reset-keys-revoked'],
    },
  ],
};
