/** A turn of the event loop that takes longer than this had work to do. */
const BUSY_TURN_MS = 0.2;

/** Calls `work` after the first turn of the event loop that had little to do, or else after about `maxWaitMs`. */
export function whenIdle(maxWaitMs: number, work: () => void): void {
  let turnStartedAt = performance.now();
  const deadline = turnStartedAt + maxWaitMs;
  setImmediate(function afterTurn() {
    const now = performance.now();
    if (now - turnStartedAt < BUSY_TURN_MS || now >= deadline) return work();
    turnStartedAt = now;
    setImmediate(afterTurn);
  });
}

/** A step of a long job takes about this long, so on a busy node requests get at least half of the time. */
const MAX_YIELD_MS = 5;

/**
 * Lets requests run between the steps of a long job. A request takes up to ten turns of the event loop, so after a
 * pause of only one turn it would wait for ten steps of every job that is running.
 */
export const yieldToRequests = (): Promise<void> => new Promise((resolve) => whenIdle(MAX_YIELD_MS, resolve));
