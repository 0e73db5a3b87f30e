import type { Kysely } from 'kysely';
import { invalidField } from '../base/errors.js';

/** A SQL database. Both calls refuse with `STORE_UNAVAILABLE` when it cannot answer. */
export interface Sql<Tables> {
  readonly kind: 'sqlite' | 'postgres';
  read<T>(work: (db: Kysely<Tables>) => Promise<T>): Promise<T>;
  /**
   * One transaction. Keep it short, and use nothing but `tx` inside: SQLite has a single connection,
   * so a nested `read` or `write` would wait for ever.
   */
  write<T>(work: (tx: Kysely<Tables>) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/** SQLite reads text back cut at a NUL, so `root\0x` would pass a unique index and return as `root`. */
export function refuseNul(parameter: unknown): void {
  if (typeof parameter === 'string' && parameter.includes('\0')) {
    throw invalidField('text', 'Must not contain a NUL character.');
  }
}
