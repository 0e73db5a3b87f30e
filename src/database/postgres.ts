import {
  DummyDriver,
  Kysely,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  type CompiledQuery,
  type DatabaseConnection,
  type QueryResult,
} from 'kysely';
import { codeOf, messageOf } from '../base/setup-error.js';
import { PATIENCE, PostgresPool, unavailable, type Query } from './postgres-pool.js';
import type { Sql, WriteOptions } from './sql.js';

const ATTEMPTS = 4;
const UNIQUE_VIOLATION = '23505';
/** A serialization failure, a deadlock, and a key that another transaction took after it was checked. */
const CLASHES = new Set(['40001', '40P01', UNIQUE_VIOLATION]);
/** "gate" in ASCII. */
const MIGRATION_LOCK = 0x67617465;
/** How long a node that froze in mid-transaction keeps its locks. */
const IDLE_LIMIT = 3000;

/** Connects on first use. */
export function openPostgres<Tables>(url: string): Sql<Tables> {
  const pool = new PostgresPool(url);
  const reader = (long: boolean) =>
    kyselyOn<Tables>((text, parameters) => pool.use(long, (query) => query(text, parameters)));
  const [quickReader, longReader] = [reader(false), reader(true)];
  return {
    kind: 'postgres',
    read: async (work, { long } = {}) => work(long ? longReader : quickReader),
    write: (work, options = {}) =>
      pool.use(Boolean(options.long ?? options.changesSchema), (query) => transact(query, work, options)),
    close: () => pool.close(),
  };
}

async function transact<Tables, T>(
  query: Query,
  work: (tx: Kysely<Tables>) => Promise<T>,
  options: WriteOptions,
): Promise<T> {
  const tx = kyselyOn<Tables>(query);
  for (let attempt = 1; ; attempt++) {
    try {
      await query(opening(options, attempt).join('; '));
      const result = await work(tx);
      // After a failed query PostgreSQL answers COMMIT with ROLLBACK, and no error.
      if ((await query('commit')).command !== 'COMMIT') throw new Error('A query failed in the transaction');
      return result;
    } catch (error) {
      await query('rollback');
      const code = codeOf(error) ?? '';
      if (!CLASHES.has(code) || (code === UNIQUE_VIOLATION && attempt > 1)) throw error;
      if (attempt === ATTEMPTS) throw unavailable(messageOf(error));
    }
  }
}

/**
 * Transactions run side by side, and one that clashes runs again alone, so a crowd that wants the same row
 * needs two attempts each. The turn is a table lock because that, unlike an advisory lock, is had before the
 * snapshot is taken. Nothing here outlasts the transaction, which suits poolers.
 */
function opening({ long, changesSchema }: WriteOptions, attempt: number): string[] {
  if (changesSchema) {
    return [
      'begin isolation level read committed',
      'set local statement_timeout = 0',
      `select pg_advisory_xact_lock(${MIGRATION_LOCK})`,
    ];
  }
  const begin = [
    'begin isolation level serializable',
    `set local statement_timeout = ${long ? 0 : PATIENCE}`,
    `set local idle_in_transaction_session_timeout = ${long ? 20 * IDLE_LIMIT : IDLE_LIMIT}`,
  ];
  if (attempt > 1) return [...begin, 'lock table schema_versions in exclusive mode'];
  // Whoever waited for long work to leave would hold up everyone behind them.
  return long ? begin : [...begin, 'lock table schema_versions in row share mode'];
}

function kyselyOn<Tables>(query: Query): Kysely<Tables> {
  const connection: DatabaseConnection = {
    async executeQuery<Row>({ sql, parameters }: CompiledQuery): Promise<QueryResult<Row>> {
      const { rows, rowCount } = await query<Row & object>(sql, parameters);
      return { rows, numAffectedRows: BigInt(rowCount ?? 0) };
    },
    streamQuery() {
      throw new Error('Streaming holds a connection; read by keyset pages instead');
    },
  };
  const driver = Object.assign(new DummyDriver(), {
    acquireConnection: () => Promise.resolve(connection),
    beginTransaction: () => Promise.reject(new Error('Transactions begin with `write`')),
  });
  return new Kysely<Tables>({
    dialect: {
      createDriver: () => driver,
      createAdapter: () => new PostgresAdapter(),
      createIntrospector: (db) => new PostgresIntrospector(db),
      createQueryCompiler: () => new PostgresQueryCompiler(),
    },
  });
}
