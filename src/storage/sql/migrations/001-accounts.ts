import { sql } from 'kysely';
import type { Migration } from '../migrate.js';

export const accounts: Migration = async (tx) => {
  await tx.schema
    .createTable('users')
    .addColumn('id', 'text', (column) => column.primaryKey())
    .addColumn('number', 'bigint', (column) => column.notNull().unique())
    .addColumn('username', 'text')
    .addColumn('username_key', 'text', (column) => column.unique())
    .addColumn('email', 'text', (column) => column.unique())
    .addColumn('phone', 'text', (column) => column.unique())
    .addColumn('name', 'text')
    .addColumn('roles', 'text', (column) => column.notNull())
    .addColumn('tenant', 'text')
    .addColumn('scope', 'text')
    .addColumn('attributes', 'text', (column) => column.notNull())
    .addColumn('disabled', 'integer', (column) => column.notNull())
    .addColumn('password_hash', 'text')
    .addColumn('pin_hash', 'text')
    .addColumn('token_version', 'integer', (column) => column.notNull())
    .addColumn('spared_session', 'text')
    .addColumn('revision', 'integer', (column) => column.notNull())
    .addColumn('search', 'text', (column) => column.notNull())
    .addColumn('created_at', 'bigint', (column) => column.notNull())
    .execute();

  await tx.schema.createIndex('users_tenant').on('users').columns(['tenant', 'number']).execute();

  await tx.schema
    .createTable('counters')
    .addColumn('name', 'text', (column) => column.primaryKey())
    .addColumn('value', 'bigint', (column) => column.notNull())
    .execute();
  await sql`insert into counters (name, value) values ('user_number', 0)`.execute(tx);

  await tx.schema
    .createTable('revoked_sessions')
    .addColumn('id', 'text', (column) => column.primaryKey())
    .addColumn('expires_at', 'bigint', (column) => column.notNull())
    .execute();
  await tx.schema
    .createIndex('revoked_sessions_expiry')
    .on('revoked_sessions')
    .column('expires_at')
    .execute();
};
