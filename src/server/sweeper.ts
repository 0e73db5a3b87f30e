import { MINUTE } from '../base/clock.js';
import { messageOf } from '../base/setup-error.js';
import type { Core } from '../flows/core.js';
import { sweep } from '../flows/sweep.js';

const INTERVAL = 10 * MINUTE;

/** Removes expired records now and then, until the returned function is called. */
export function startSweeping(core: Core): () => void {
  const run = () =>
    void sweep(core).catch((error: unknown) => {
      core.log.warn({ cause: messageOf(error) }, 'Could not remove expired records; trying again later');
    });
  // The first comes early, for nodes that never live long, and nodes that start together spread out.
  let timer = setTimeout(
    () => {
      timer = setInterval(run, INTERVAL).unref();
      run();
    },
    MINUTE * (1 + Math.random()),
  ).unref();
  return () => clearTimeout(timer);
}
