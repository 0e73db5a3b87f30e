import { setTimeout as sleep } from 'node:timers/promises';

/** This is far more than a write to the database takes. */
const MIN_DURATION_MS = 150;

/** Settles no sooner than a fixed time, so that the writes which only a known user causes cannot be timed. */
export async function withMinimumDuration<T>(work: Promise<T>): Promise<T> {
  await Promise.allSettled([work, sleep(MIN_DURATION_MS)]);
  return work;
}
