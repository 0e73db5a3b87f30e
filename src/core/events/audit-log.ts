import { sql } from 'kysely';
import type { Clock } from '../../base/clock.js';
import type { Database } from '../../storage/sql/database.js';
import { deleteInBatches } from '../../storage/sql/delete-in-batches.js';
import type { Db } from '../../storage/sql/tables.js';
import { AttemptWriter } from './attempt-writer.js';
import type { AuditEntry } from './event.js';
import { toEventRow } from './audit-record.js';

export type { AuditEntry, AuditType, Client, Party } from './event.js';

export class AuditLog {
  private readonly attempts: AttemptWriter;

  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
  ) {
    this.attempts = new AttemptWriter(database, clock);
  }

  /** For what changes nothing and anyone can cause, such as a failed sign-in. A flood is only counted. */
  recordAttempt(entry: AuditEntry): Promise<void> {
    return this.attempts.add(entry);
  }

  /** Takes the transaction of the change, so that there is never one without the other. */
  async record(tx: Db, entry: AuditEntry): Promise<void> {
    await tx.insertInto('audit_events').values(toEventRow(entry, this.clock.now())).execute();
  }

  /** Removes the events that are older than `retention`, a few at a time, so that nothing waits for it. */
  async sweep(retention: number): Promise<void> {
    const where = sql<boolean>`at < ${this.clock.now() - retention}`;
    await deleteInBatches(this.database, { table: 'audit_events', key: 'id', where });
  }
}
