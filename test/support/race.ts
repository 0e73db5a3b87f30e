import { join } from 'node:path';
import { jest } from '@jest/globals';
import Libsql from 'libsql';
import pg from 'pg';
import { waitFor } from './programs.ts';

/**
 * Commits SQL `statements` at the worst moment for a request: after it has read all that it reads beforehand, and
 * before its first transaction begins. They run in a transaction that holds the database's write lock until the
 * gateway is seen to wait for it. Returns the request's reply.
 */
export async function withRace({ dataDir, database }, statements, request) {
  const otherWriter = await (database ? lockPostgres(database) : lockSqlite(dataDir));
  try {
    for (const statement of statements) await otherWriter.run(statement);
    const reply = request();
    const answeredEarly = reply.then(({ text }) =>
      Promise.reject(new Error(`The request wrote nothing: ${text}`)),
    );
    await Promise.race([
      waitFor(otherWriter.isWaitedFor, 'the gateway to wait for the write lock'),
      answeredEarly,
    ]);
    await otherWriter.run('commit');
    return await reply;
  } finally {
    await otherWriter.close();
  }
}

function lockSqlite(dataDir) {
  const file = new Libsql(join(dataDir, 'gatehouse.db'));
  file.exec('pragma busy_timeout = 5000; pragma foreign_keys = on; begin immediate');
  // SQLite shows no waiting writers, so the gateway's refused attempts to begin are watched instead.
  const exec = jest.spyOn(Libsql.prototype, 'exec');
  return {
    run: (statement) => file.exec(statement),
    isWaitedFor: () =>
      exec.mock.results.some(({ type, value }) => type === 'throw' && value.code === 'SQLITE_BUSY'),
    close() {
      exec.mockRestore();
      if (file.inTransaction) file.exec('rollback');
      file.close();
    },
  };
}

async function lockPostgres(url) {
  const client = new pg.Client(url);
  await client.connect();
  await client.query('begin; lock table schema_versions in exclusive mode');
  const waiting = "select 1 from pg_locks where relation = 'schema_versions'::regclass and not granted";
  return {
    run: (statement) => client.query(statement),
    isWaitedFor: async () => (await client.query(waiting)).rowCount > 0,
    close: () => client.end(),
  };
}
