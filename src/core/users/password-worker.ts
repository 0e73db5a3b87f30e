// Runs in the worker pool: bcrypt takes hundreds of milliseconds, even through its async API.
import { getPriority, setPriority } from 'node:os';
import { isMainThread, parentPort } from 'node:worker_threads';
import bcrypt from 'bcryptjs';
import { errorMessage } from '../../base/setup-error.js';
import type { ThreadReply } from '../../base/thread-pool.js';

/** When they compete for a CPU core, hashing gets about a quarter of it and requests get the rest. */
const NICENESS = 5;

// Only on Linux does this set the thread's priority rather than the whole process's.
if (process.platform === 'linux' && !isMainThread) {
  try {
    setPriority(Math.min(19, getPriority() + NICENESS));
  } catch {
    // Some sandboxes forbid changing the priority, and hashing works without it.
  }
}

export interface HashTask {
  input: string;
  cost: number;
}

export interface CompareTask extends HashTask {
  hash: string | null;
}

export type PasswordTask = HashTask | CompareTask;

export function hash({ input, cost }: HashTask): string {
  return bcrypt.hashSync(input, cost);
}

/** A mismatch takes at least as long as a hash at `cost`, even if the account has a cheaper hash or none. */
export function compare({ input, cost, hash: stored }: CompareTask): boolean {
  if (stored === null) {
    bcrypt.hashSync(input, cost);
    return false;
  }
  if (bcrypt.compareSync(input, stored)) return true;
  // Each cost step doubles the work, so these hashes add up to the difference between the two costs.
  for (let step = bcrypt.getRounds(stored); step < cost; step++) bcrypt.hashSync(input, step);
  return false;
}

function replyTo(task: PasswordTask): ThreadReply<string | boolean> {
  try {
    return { result: 'hash' in task ? compare(task) : hash(task) };
  } catch (error) {
    return { error: errorMessage(error) };
  }
}

parentPort?.on('message', (task: PasswordTask) => parentPort?.postMessage(replyTo(task)));
