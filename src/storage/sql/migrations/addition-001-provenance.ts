import type { Migration } from '../migrate.js';

export const provenance: Migration = async (tx) => {
  for (const column of ['email_provenance', 'email_provenance_for', 'credentials_set_by_tenant']) {
    await tx.schema.alterTable('users').addColumn(column, 'text').execute();
  }
};
