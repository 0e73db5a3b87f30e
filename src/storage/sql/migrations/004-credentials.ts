import type { ColumnDefinitionBuilder } from 'kysely';
import type { Migration } from '../migrate.js';

const required = (column: ColumnDefinitionBuilder) => column.notNull();
const owner = (column: ColumnDefinitionBuilder) =>
  column.notNull().references('users.id').onDelete('cascade');

export const credentials: Migration = async (tx) => {
  await tx.schema
    .createTable('spent_challenges')
    .addColumn('id', 'text', (column) => column.primaryKey())
    .addColumn('expires_at', 'bigint', required)
    .execute();

  await tx.schema
    .createTable('totp_secrets')
    .addColumn('user_id', 'text', (column) => owner(column).primaryKey())
    .addColumn('secret', 'text', required)
    .addColumn('key_id', 'text', required)
    .addColumn('last_step', 'bigint')
    .addColumn('created_at', 'bigint', required)
    .execute();

  await tx.schema
    .createTable('recovery_codes')
    .addColumn('user_id', 'text', owner)
    .addColumn('code_hash', 'text', required)
    .addPrimaryKeyConstraint('recovery_codes_key', ['user_id', 'code_hash'])
    .execute();

  await tx.schema
    .createTable('passkeys')
    .addColumn('id', 'text', (column) => column.primaryKey())
    .addColumn('user_id', 'text', owner)
    .addColumn('name', 'text', required)
    .addColumn('rp_id', 'text', required)
    .addColumn('public_key', 'text', required)
    .addColumn('counter', 'bigint', required)
    .addColumn('transports', 'text', required)
    .addColumn('created_at', 'bigint', required)
    .addColumn('last_used_at', 'bigint')
    .execute();

  await tx.schema
    .createTable('provider_links')
    .addColumn('issuer', 'text', required)
    .addColumn('subject', 'text', required)
    .addColumn('user_id', 'text', owner)
    .addColumn('created_at', 'bigint', required)
    .addPrimaryKeyConstraint('provider_links_key', ['issuer', 'subject'])
    .execute();

  await tx.schema
    .createTable('api_keys')
    .addColumn('id', 'text', (column) => column.primaryKey())
    .addColumn('user_id', 'text', owner)
    .addColumn('name', 'text', required)
    .addColumn('key_hash', 'text', (column) => column.notNull().unique())
    .addColumn('permissions', 'text')
    .addColumn('created_at', 'bigint', required)
    .addColumn('expires_at', 'bigint')
    .addColumn('last_used_at', 'bigint')
    .execute();

  for (const table of ['passkeys', 'provider_links', 'api_keys']) {
    await tx.schema.createIndex(`${table}_user`).on(table).column('user_id').execute();
  }
};
