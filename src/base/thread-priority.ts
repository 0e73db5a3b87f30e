import { getPriority, setPriority } from 'node:os';
import { isMainThread } from 'node:worker_threads';

/** When they compete for a CPU core, the worker thread gets about a quarter of it and requests get the rest. */
const NICENESS = 5;

/** Makes the calling worker thread give way to the thread that serves requests. */
export function lowerThreadPriority(): void {
  // Only on Linux does this set the thread's priority rather than the whole process's.
  if (process.platform !== 'linux' || isMainThread) return;
  try {
    setPriority(Math.min(19, getPriority() + NICENESS));
  } catch {
    // Some sandboxes forbid changing the priority, and the thread works without it.
  }
}
