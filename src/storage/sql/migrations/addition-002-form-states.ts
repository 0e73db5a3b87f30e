import type { Migration } from '../migrate.js';

export const formStates: Migration = async (tx) => {
  await tx.schema
    .createTable('form_states')
    .addColumn('id', 'text', (column) => column.primaryKey())
    .addColumn('owner', 'text', (column) => column.notNull())
    .addColumn('value', 'text', (column) => column.notNull())
    .addColumn('expires_at', 'bigint', (column) => column.notNull())
    .execute();
  for (const column of ['owner', 'expires_at']) {
    await tx.schema.createIndex(`form_states_${column}`).on('form_states').column(column).execute();
  }
};
