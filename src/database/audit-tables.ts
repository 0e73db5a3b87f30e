import type { Generated } from 'kysely';

export interface AuditTables {
  audit_events: AuditEventRow;
}

export interface AuditEventRow {
  id: Generated<number>;
  at: number;
  type: string;
  tenant: string | null;
  actor_id: string | null;
  actor: string | null;
  target_id: string | null;
  target: string | null;
  address: string | null;
  user_agent: string | null;
  details: string;
}
