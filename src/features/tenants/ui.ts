import type { FeatureUi } from '../../ui/feature-ui.js';
import { tenantListPages } from './list-pages.js';
import { tenantPages } from './tenant-pages.js';

export const ui: FeatureUi = { pages: [...tenantListPages, ...tenantPages] };
