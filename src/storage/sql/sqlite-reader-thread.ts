// The thread of a SqliteReader.
import { parentPort } from 'node:worker_threads';
import Libsql from 'libsql';
import { errorCode, errorMessage } from '../../base/setup-error.js';
import type { ThreadReply } from '../../base/thread-pool.js';
import { lowerThreadPriority } from '../../base/thread-priority.js';
import type { ReadResult, ReadTask } from './sqlite-reader.js';

lowerThreadPriority();

let file: Libsql.Database | undefined;

function open(path: string): Libsql.Database {
  const opened = new Libsql(path);
  opened.exec('PRAGMA query_only = ON');
  return opened;
}

function read({ path, text, parameters }: ReadTask): ReadResult {
  try {
    file ??= open(path);
    return { rows: file.prepare(text).all(parameters) };
  } catch (error) {
    return { code: errorCode(error), message: errorMessage(error) };
  }
}

parentPort?.on('message', (task: ReadTask) => {
  parentPort?.postMessage({ result: read(task) } satisfies ThreadReply<ReadResult>);
});
