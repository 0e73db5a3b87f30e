import { sql } from 'kysely';
import type { Migration } from '../migrate.js';

const OPTIONAL_KEYS = ['tenant', 'actor_id', 'actor_number', 'target_id', 'target_number'];

export const audit: Migration = async (tx, kind) => {
  await tx.schema
    .createTable('audit_events')
    .addColumn('id', kind === 'sqlite' ? 'integer' : 'bigserial', (column) =>
      kind === 'sqlite' ? column.primaryKey().autoIncrement() : column.primaryKey(),
    )
    .addColumn('at', 'bigint', (column) => column.notNull())
    .addColumn('type', 'text', (column) => column.notNull())
    .addColumn('count', 'bigint', (column) => column.notNull())
    .addColumn('tenant', 'text')
    .addColumn('actor_id', 'text')
    .addColumn('actor_number', 'bigint')
    .addColumn('target_id', 'text')
    .addColumn('target_number', 'bigint')
    .addColumn('search', 'text', (column) => column.notNull())
    .addColumn('actor', 'text')
    .addColumn('target', 'text')
    .addColumn('address', 'text')
    .addColumn('user_agent', 'text')
    .addColumn('details', 'text', (column) => column.notNull())
    .execute();

  for (const column of ['at', 'type', ...OPTIONAL_KEYS]) {
    // Every index of SQLite's ends with the id already.
    const index = tx.schema
      .createIndex(`audit_events_${column}`)
      .on('audit_events')
      .columns(kind === 'sqlite' ? [column] : [column, 'id']);
    await (OPTIONAL_KEYS.includes(column) ? index.where(sql.ref(column), 'is not', null) : index).execute();
  }
};
