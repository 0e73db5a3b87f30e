import type { Sql } from './sql.js';

type Callback = () => Promise<void>;

const callbacksByTransaction = new WeakMap<object, Callback[]>();

/** Runs `callback` once the transaction has committed, and never if it rolls back. `write` waits for it. */
export function afterCommit(tx: object, callback: Callback): void {
  const callbacks = callbacksByTransaction.get(tx);
  if (!callbacks) throw new Error('afterCommit was called outside a transaction');
  callbacks.push(callback);
}

/** Returns the same database, with `afterCommit` available in its transactions. */
export function withAfterCommit<Tables>(database: Sql<Tables>): Sql<Tables> {
  return {
    ...database,
    async write(work, options) {
      let callbacks: Callback[] = [];
      const result = await database.write((tx) => {
        // After a conflict the work runs again, and the failed attempt's callbacks are dropped.
        callbacksByTransaction.set(tx, (callbacks = []));
        return work(tx);
      }, options);
      await Promise.all(callbacks.map((callback) => callback()));
      return result;
    },
  };
}
