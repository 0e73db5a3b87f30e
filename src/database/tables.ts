import type { Generated, Kysely } from 'kysely';

/** Times are milliseconds since the epoch, flags are 0 or 1, and structures are JSON text. */
export interface Tables {
  users: UserRow;
  counters: { name: string; value: number };
  revoked_sessions: { id: string; expires_at: number };
  audit_events: AuditEventRow;
}

/** A connection or a transaction. */
export type Db = Kysely<Tables>;

export interface UserRow {
  id: string;
  number: number;
  username: string | null;
  username_key: string | null;
  email: string | null;
  phone: string | null;
  name: string | null;
  roles: string;
  tenant: string | null;
  scope: string | null;
  attributes: string;
  disabled: number;
  password_hash: string | null;
  pin_hash: string | null;
  token_version: number;
  spared_session: string | null;
  revision: number;
  created_at: number;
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
