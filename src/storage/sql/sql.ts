import type { Kysely } from 'kysely';
import { invalidField } from '../../base/errors.js';

export interface ReadOptions {
  /** Lifts the deadline on each query, for work that no request waits for, such as an import. */
  long?: boolean;
}

export interface WriteOptions extends ReadOptions {
  /** For migrations, which take turns and have no deadline. */
  changesSchema?: boolean;
}

/** A SQL database. Both calls refuse with `STORE_UNAVAILABLE` when it cannot answer. */
export interface Sql<Tables> {
  readonly kind: 'sqlite' | 'postgres';
  read<T>(work: (db: Kysely<Tables>) => Promise<T>, options?: ReadOptions): Promise<T>;
  /**
   * One transaction, as if no other ran. Keep it short, and use nothing but `tx` inside: SQLite has a
   * single connection, so a nested `read` or `write` would wait for ever. After a clash with another
   * transaction `work` is run again. Let a failed query's error pass, since PostgreSQL cannot go on after one.
   */
  write<T>(work: (tx: Kysely<Tables>) => Promise<T>, options?: WriteOptions): Promise<T>;
  /** Whether a write has lately failed for lack of room on this machine's disk. */
  wasRecentlyFull?(): boolean;
  close(): Promise<void>;
}

/** The values that both databases store alike. */
export function bindable(parameter: unknown): string | number | null {
  // SQLite reads text back cut at a NUL, so `root\0x` would pass a unique index and return as `root`.
  if (typeof parameter === 'string' && parameter.includes('\0')) {
    throw invalidField('text', 'Must not contain a NUL character.');
  }
  if (parameter === null || typeof parameter === 'string' || typeof parameter === 'number') return parameter;
  // Given any other type, a boolean for one, libsql aborts the process.
  throw new TypeError(`The database cannot store a value of type ${typeof parameter}`);
}
