// Revocations are stored in SQL, so that a Redis failover to old data cannot undo them.
import type { Db } from '../../storage/sql/tables.js';

export async function markRevoked(tx: Db, sessions: readonly { id: string; expiresAt: number }[]) {
  await tx
    .insertInto('revoked_sessions')
    .values(sessions.map(({ id, expiresAt }) => ({ id, expires_at: Math.ceil(expiresAt) })))
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export async function findRevoked(db: Db, ids: readonly string[]): Promise<Set<string>> {
  const rows = await db.selectFrom('revoked_sessions').select('id').where('id', 'in', ids).execute();
  return new Set(rows.map(({ id }) => id));
}
