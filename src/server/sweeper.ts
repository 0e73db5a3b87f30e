import { MINUTE } from '../base/clock.js';
import type { Services } from '../core/services.js';
import { CORE_JOBS, sweep } from '../core/sweep.js';
import { FEATURES } from '../features/index.js';

export const ALL_JOBS = FEATURES.reduce((all, { jobs }) => ({ ...all, ...jobs }), CORE_JOBS);

const INTERVAL = 10 * MINUTE;

/** Removes expired records now and then, until the returned function is called. */
export function startSweeping(services: Services): () => void {
  const stopping = new AbortController();
  let timer: NodeJS.Timeout;

  // Counted from the end of a sweep, so that a long one is not joined by the next.
  function sweepAfter(delay: number): void {
    if (stopping.signal.aborted) return;
    timer = setTimeout(
      () => void sweep(services, ALL_JOBS, stopping.signal).then(() => sweepAfter(INTERVAL)),
      delay,
    ).unref();
  }

  // The first comes early, for nodes that never live long, and nodes that start together spread out.
  sweepAfter(MINUTE * (1 + Math.random()));
  return () => {
    stopping.abort();
    clearTimeout(timer);
  };
}
