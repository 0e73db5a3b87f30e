import { MINUTE } from '../base/clock.js';
import type { Services } from '../core/services.js';
import { CORE_JOBS, sweep } from '../core/sweep.js';
import { FEATURES } from '../features/index.js';

export const ALL_JOBS = FEATURES.reduce((all, { jobs }) => ({ ...all, ...jobs }), CORE_JOBS);

const INTERVAL_MS = 10 * MINUTE;

/** Runs the periodic jobs every ten minutes, until the returned function is called. */
export function startSweeping(services: Services): () => void {
  const stopping = new AbortController();
  let timer: NodeJS.Timeout;

  // The delay starts when a sweep ends, so that two sweeps never overlap.
  function sweepAfter(delay: number): void {
    if (stopping.signal.aborted) return;
    timer = setTimeout(
      () => void sweep(services, ALL_JOBS, stopping.signal).then(() => sweepAfter(INTERVAL_MS)),
      delay,
    ).unref();
  }

  // The first sweep comes early, for short-lived nodes, and at a random time, for nodes that start together.
  sweepAfter(MINUTE * (1 + Math.random()));
  return () => {
    stopping.abort();
    clearTimeout(timer);
  };
}
