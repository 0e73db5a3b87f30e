import type { Generated } from 'kysely';

export interface AuditTables {
  audit_events: AuditEventRow;
}

export interface AuditEventRow {
  id: Generated<number>;
  at: number;
  type: string;
  /** The number of events that the row stands for. It is more than 1 only in a row that counts a flood. */
  count: number;
  tenant: string | null;
  actor_id: string | null;
  actor_number: number | null;
  actor: string | null;
  target_id: string | null;
  target_number: number | null;
  target: string | null;
  address: string | null;
  user_agent: string | null;
  details: string;
  /** The searchable text, case-folded. */
  search: string;
}
