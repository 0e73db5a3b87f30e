import type { FeatureUi } from '../../ui/feature-ui.js';
import { auditPage } from './pages.js';
import { withAnyPermission } from '../../ui/console/sections.js';

export const ui: FeatureUi = {
  pages: [auditPage],
  consoleSections: [
    {
      order: 40,
      path: '/console/audit',
      label: 'Audit log',
      isVisibleTo: withAnyPermission('audit.read', 'audit.export'),
    },
  ],
  auditFilters: [
    { order: 10, label: 'Sign-ins', types: ['login_success'] },
    { order: 20, label: 'Failed sign-ins', types: ['login_failed'] },
    { order: 30, label: 'Ended sessions', types: ['logout', 'sessions_revoked'] },
    { order: 40, label: 'Stolen tokens', types: ['token_theft'] },
    {
      order: 50,
      label: 'Changes to users',
      types: ['user_created', 'user_updated', 'user_disabled', 'user_enabled', 'user_deleted'],
    },
    {
      order: 60,
      label: 'Passwords',
      types: ['password_changed', 'password_reset', 'password_reset_requested'],
    },
    {
      order: 70,
      label: 'Second factors and devices',
      types: [
        'second_factor_added',
        'second_factor_removed',
        'second_factor_proven',
        'second_factors_reset',
        'device_verified',
      ],
    },
    {
      order: 100,
      label: 'Imports and exports',
      types: ['users_imported', 'users_exported', 'audit_exported', 'backup_created'],
    },
    { order: 110, label: 'Actions in apps', types: ['ui_action'] },
  ],
};
