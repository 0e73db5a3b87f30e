import type { Clock } from '../base/clock.js';
import type { Database } from '../database/database.js';
import type { Db } from '../database/tables.js';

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
  | 'audit_exported';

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

export class AuditLog {
  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  /** For what changes nothing and anyone can cause, such as a failed sign-in. */
  recordAttempt(entry: AuditEntry): Promise<void> {
    return this.database.write((tx) => this.record(tx, entry));
  }

  /** Takes the transaction of the change, so that there is never one without the other. */
  async record(tx: Db, { type, actor, target, tenant, client, details }: AuditEntry): Promise<void> {
    await tx
      .insertInto('audit_events')
      .values({
        at: this.clock.now(),
        type,
        tenant: tenant ?? (target ?? actor)?.tenant ?? null,
        actor_id: actor?.id ?? null,
        actor: snapshot(actor),
        target_id: target?.id ?? null,
        target: snapshot(target),
        address: client?.address ?? null,
        user_agent: client?.userAgent ?? null,
        details: JSON.stringify(details ?? {}),
      })
      .execute();
  }

  /** Removes the events that are older than `retention`. */
  async sweep(retention: number): Promise<void> {
    const oldest = this.clock.now() - retention;
    await this.database.write((tx) => tx.deleteFrom('audit_events').where('at', '<', oldest).execute());
  }
}

function snapshot(party: Party | undefined): string | null {
  if (!party) return null;
  const { id, number, username, email, name, tenant } = party;
  return JSON.stringify({ id, number, username, email, name, tenant });
}
