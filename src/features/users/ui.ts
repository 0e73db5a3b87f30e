import type { FeatureUi } from '../../ui/feature-ui.js';
import { userActionPages } from './action-pages.js';
import { userListPages } from './list-pages.js';
import { rolesPage } from './roles-page.js';
import { userPage } from './user-page.js';

export const ui: FeatureUi = { pages: [...userListPages, userPage, ...userActionPages, rolesPage] };
