import type { Migration } from '../migrate.js';

export const audit: Migration = async (tx, kind) => {
  await tx.schema
    .createTable('audit_events')
    .addColumn('id', kind === 'sqlite' ? 'integer' : 'bigserial', (column) =>
      kind === 'sqlite' ? column.primaryKey().autoIncrement() : column.primaryKey(),
    )
    .addColumn('at', 'bigint', (column) => column.notNull())
    .addColumn('type', 'text', (column) => column.notNull())
    .addColumn('tenant', 'text')
    .addColumn('actor_id', 'text')
    .addColumn('actor', 'text')
    .addColumn('target_id', 'text')
    .addColumn('target', 'text')
    .addColumn('address', 'text')
    .addColumn('user_agent', 'text')
    .addColumn('details', 'text', (column) => column.notNull())
    .execute();
};
