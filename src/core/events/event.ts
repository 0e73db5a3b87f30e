export type AuditType =
  | 'login_success'
  | 'login_failed'
  | 'logout'
  | 'token_theft'
  | 'sessions_revoked'
  | 'user_created'
  | 'user_updated'
  | 'user_disabled'
  | 'user_enabled'
  | 'user_deleted'
  | 'users_imported'
  | 'users_exported'
  | 'password_changed'
  | 'password_reset'
  | 'password_reset_requested'
  | 'device_verified'
  | 'second_factor_added'
  | 'second_factor_removed'
  | 'second_factor_proven'
  | 'second_factors_reset'
  | 'api_key_created'
  | 'api_key_revoked'
  | 'tenant_created'
  | 'tenant_updated'
  | 'tenant_deleted'
  | 'ui_action'
  | 'audit_exported'
  | 'backup_created';

/** A user as an event remembers one, since the account may later change or go. */
export interface Party {
  id: string;
  number: number;
  username: string | null;
  email: string | null;
  name: string | null;
  tenant: string | null;
}

/** Where a request came from. The command line has neither. */
export interface Client {
  address?: string;
  userAgent?: string;
}

export interface AuditEntry {
  type: AuditType;
  actor?: Party;
  target?: Party;
  /** Whose administrators may see the event. The default is the target's tenant, or else the actor's. */
  tenant?: string;
  client?: Client;
  details?: Record<string, unknown>;
}

/** The tenant whose administrators may see the event. */
export function tenantOfEntry({ tenant, target, actor }: AuditEntry): string | undefined {
  return tenant ?? (target ?? actor)?.tenant ?? undefined;
}
