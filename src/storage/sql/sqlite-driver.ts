import { setImmediate as nextTurn } from 'node:timers/promises';
import { SqliteDriver, type DatabaseConnection, type SqliteStatement } from 'kysely';
import type Libsql from 'libsql';
import AsyncLibsql from 'libsql/promise';
import { LRUCache } from 'lru-cache';
import { toSqlParameter } from './sql.js';

const QUERIES_PER_TURN = 100;
/** A request can take ten turns of the event loop, and waits this long for a transaction in each. */
const TRANSACTION_MS_PER_TURN = 4;

/** Kysely's SQLite driver, with workarounds for libsql. */
export class LibsqlDriver extends SqliteDriver {
  private queries = 0;
  private pauseAt = 0;

  constructor(
    private readonly file: Libsql.Database,
    private readonly commitsWaitForDisk: boolean,
  ) {
    super({ database: withCachedStatements(file) });
  }

  override async acquireConnection(): Promise<DatabaseConnection> {
    const connection = await super.acquireConnection();
    return {
      streamQuery: (query) => connection.streamQuery(query),
      executeQuery: async (query) => {
        const isOverdue = performance.now() > this.pauseAt && this.file.inTransaction;
        // libsql frees results only when the event loop turns, and requests need their turn too.
        if (++this.queries % QUERIES_PER_TURN === 0 || isOverdue) {
          await nextTurn();
          this.startTurn();
        }
        return connection.executeQuery(query);
      },
    };
  }

  /** Taking the write lock first means that only this step can find the file busy. */
  override beginTransaction(): Promise<void> {
    this.file.exec('BEGIN IMMEDIATE');
    this.startTurn();
    return Promise.resolve();
  }

  /**
   * A busy disk can take hundreds of milliseconds to confirm a commit, so the wait is left to one of libsql's threads.
   * Its two classes wrap the same native connection, and only this statement is worth the trip to a thread.
   */
  override async commitTransaction(): Promise<void> {
    if (this.commitsWaitForDisk) await AsyncLibsql.prototype.exec.call(this.file, 'COMMIT');
    else this.file.exec('COMMIT');
  }

  /** SQLite has already rolled back after some errors, a full disk among them. */
  override rollbackTransaction(): Promise<void> {
    if (this.file.inTransaction) this.file.exec('ROLLBACK');
    return Promise.resolve();
  }

  /** Waits for the work that has begun, because libsql aborts the process if a closed connection is used. */
  override async destroy(): Promise<void> {
    await super.acquireConnection();
    await super.destroy();
  }

  private startTurn(): void {
    this.pauseAt = performance.now() + TRANSACTION_MS_PER_TURN;
  }
}

function withCachedStatements(file: Libsql.Database) {
  const statements = new LRUCache<string, SqliteStatement>({ max: 500 });
  const prepare = (text: string): SqliteStatement => {
    const statement = file.prepare(text);
    return {
      reader: statement.reader,
      all: (parameters) => statement.all(parameters.map(toSqlParameter)),
      run: (parameters) => statement.run(parameters.map(toSqlParameter)),
      iterate: () => {
        throw new Error('Streaming holds the only connection; read by keyset pages instead');
      },
    };
  };
  return {
    close: () => void file.close(),
    prepare(text: string): SqliteStatement {
      let statement = statements.get(text);
      if (!statement) statements.set(text, (statement = prepare(text)));
      return statement;
    },
  };
}
