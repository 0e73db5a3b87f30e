import { setTimeout as sleep } from 'node:timers/promises';
import { GatewayError, isGatewayError } from '../../base/errors.js';
import type { Logger } from '../../base/logger.js';
import { errorMessage } from '../../base/setup-error.js';
import type { Sql } from './sql.js';

const RETRY_DELAY_MS = 500;

interface Waiting {
  log: Logger;
  /** Called if the database turns out to be unusable once it answers. The database then stays out of use. */
  onUnusable: (error: unknown) => void;
}

/**
 * Runs `prepare`, and if the database is down, goes on trying in the background. Until that has worked, the
 * database that this returns rejects every call: nothing may run on a schema or secret that is unchecked.
 */
export async function awaitDatabase<Tables>(
  database: Sql<Tables>,
  prepare: () => Promise<void>,
  { log, onUnusable }: Waiting,
): Promise<Sql<Tables>> {
  let cause: string | undefined;
  let closed = false;

  async function attempt(): Promise<boolean> {
    try {
      await prepare();
      cause = undefined;
    } catch (error) {
      if (!isGatewayError(error, 'STORE_UNAVAILABLE')) throw error;
      if (cause !== error.internal && !closed)
        log.error({ cause: error.internal }, 'Cannot reach the database; trying again');
      cause = error.internal ?? error.message;
    }
    return cause === undefined;
  }

  async function keepTrying(): Promise<void> {
    do {
      await sleep(RETRY_DELAY_MS, undefined, { ref: false });
      if (closed) return;
    } while (!(await attempt()));
    log.info({}, 'The database is up');
  }

  if (await attempt()) return database;
  keepTrying().catch((error: unknown) => {
    cause = errorMessage(error);
    if (!closed) onUnusable(error);
  });

  const oncePrepared = <T>(work: () => Promise<T>) =>
    cause === undefined ? work() : Promise.reject(new GatewayError('STORE_UNAVAILABLE', { internal: cause }));
  return {
    kind: database.kind,
    read: (work, options) => oncePrepared(() => database.read(work, options)),
    write: (work, options) => oncePrepared(() => database.write(work, options)),
    close() {
      closed = true;
      return database.close();
    },
  };
}
