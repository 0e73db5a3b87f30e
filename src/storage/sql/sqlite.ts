import { closeSync, existsSync, openSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Kysely, sql, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely';
import Libsql from 'libsql';
import { MINUTE } from '../../base/clock.js';
import { describeFileError } from '../../base/data-dir.js';
import { errorCode, errorMessage, SetupError } from '../../base/setup-error.js';
import { matchCause, StoreFailure } from '../../base/store-failure.js';
import { kyselyOn } from './kysely-on.js';
import type { Sql } from './sql.js';
import { WriteBypass } from './sqlite-bypass.js';
import { LibsqlDriver } from './sqlite-driver.js';
import { SqliteReader } from './sqlite-reader.js';

/** How long to wait for another process, the command line say, to finish writing. */
const BUSY_TIMEOUT_MS = 1500;
const OUTAGES = /^SQLITE_(BUSY|LOCKED|FULL|IOERR|READONLY|CANTOPEN|CORRUPT|NOTADB|NOMEM|PROTOCOL)/;
const WRITE_FAILURES = {
  // A quota, unlike a full disk, shows only as a failed write.
  full: /^SQLITE_(FULL|IOERR_(WRITE|SHMSIZE))/,
  'read-only': /^SQLITE_READONLY/,
};
const RECENTLY_FULL_MS = MINUTE;
/** Reading all of a smaller database takes less time than starting a thread. */
const MIN_BYTES_FOR_READER = 2_000_000;

const DIALECT = {
  createAdapter: () => new SqliteAdapter(),
  createIntrospector: (db: Kysely<unknown>) => new SqliteIntrospector(db),
  createQueryCompiler: () => new SqliteQueryCompiler(),
};

/** The path of a database that has no file. */
export const IN_MEMORY = ':memory:';

/** A commit survives a killed process either way; with `FULL` it survives a power cut too. */
type Durability = 'NORMAL' | 'FULL';

export async function openSqlite<Tables>(path: string, durability: Durability): Promise<Sql<Tables>> {
  const connect = (file: Libsql.Database) => {
    const createDriver = () => new LibsqlDriver(file, durability === 'FULL');
    return new Kysely<Tables>({ dialect: { ...DIALECT, createDriver } });
  };
  const main = connect(await openFile(path, durability));
  const connections = new WriteBypass(main, () => (path === IN_MEMORY ? main : connect(new Libsql(path))));
  const db = kyselyOn<Tables>(DIALECT, (query) => connections.query(query));
  const reader = new SqliteReader(path);
  const slowConnection = async (signal?: AbortSignal) =>
    (await sizeInBytes(db)) >= MIN_BYTES_FOR_READER
      ? kyselyOn<Tables>(DIALECT, async (query) => ({
          rows: (await reader.query(query.sql, query.parameters, signal)) as never[],
        }))
      : db;
  let fullAt = -Infinity;
  const run = async <T>(work: () => Promise<T>): Promise<T> => {
    try {
      return await whenNotBusy(work);
    } catch (error) {
      if (!OUTAGES.test(errorCode(error) ?? '')) throw error;
      const cause = matchCause(errorCode(error) ?? '', WRITE_FAILURES);
      if (cause === 'full') fullAt = performance.now();
      const message =
        cause === 'full' ? 'The gateway cannot write to its disk, which may be full.' : undefined;
      throw new StoreFailure(`SQLite: ${errorMessage(error)}`, cause, message);
    }
  };
  return {
    kind: 'sqlite',
    read: (work, options = {}) =>
      run(async () => work(options.slow ? await slowConnection(options.signal) : db)),
    write: (work) => run(() => connections.write(work)),
    wasRecentlyFull: () => performance.now() < fullAt + RECENTLY_FULL_MS,
    close: () => reader.close().then(() => connections.close()),
  };
}

async function sizeInBytes<Tables>(db: Kysely<Tables>): Promise<number> {
  const size = sql<{
    bytes: number;
  }>`select page_count * page_size as bytes from pragma_page_count, pragma_page_size`;
  return (await size.execute(db)).rows[0]?.bytes ?? 0;
}

async function openFile(path: string, durability: Durability): Promise<Libsql.Database> {
  try {
    // SQLite would make the file readable by all; its journals take the file's mode. An existing file
    // is left alone, since closing any descriptor of it drops this process's locks on it.
    if (path !== IN_MEMORY && !existsSync(path)) closeSync(openSync(path, 'a', 0o600));
    const file = new Libsql(path);
    await whenNotBusy(() => {
      file.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = ${durability}; PRAGMA foreign_keys = ON`);
    });
    return file;
  } catch (error) {
    throw new SetupError(`Cannot open the database ${path}: ${describeFileError(error)}.`);
  }
}

/** SQLite's own busy timeout would wait with the event loop blocked. */
async function whenNotBusy<T>(work: () => T | Promise<T>): Promise<T> {
  const giveUpAt = performance.now() + BUSY_TIMEOUT_MS;
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!errorCode(error)?.startsWith('SQLITE_BUSY') || performance.now() > giveUpAt) throw error;
      await sleep(10);
    }
  }
}
