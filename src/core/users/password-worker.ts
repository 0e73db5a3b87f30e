// Runs in the worker pool: a password hash takes up to seconds, and bcryptjs blocks even through its async API.
import { parentPort } from 'node:worker_threads';
import bcrypt from 'bcryptjs';
import { errorMessage } from '../../base/setup-error.js';
import type { ThreadReply } from '../../base/thread-pool.js';
import { lowerThreadPriority } from '../../base/thread-priority.js';
import { findScheme } from './password-schemes/all.js';
import { loadArgon2 } from './password-schemes/argon2.js';

lowerThreadPriority();

/** Padding by time runs bcrypt in 2^5 parts, and so is exact to one part in 32. */
const PADDING_PARTS_LOG2 = 5;
const MIN_BCRYPT_COST = 4;

export interface HashSettings {
  /** bcrypt's cost. */
  cost: number;
  /** Set if new hashes are Argon2id. */
  argon2?: { memoryCost: number; timeCost: number; parallelism: number };
}

export interface HashTask extends HashSettings {
  input: string;
}

export interface CompareTask extends HashTask {
  hash: string | null;
}

export type PasswordTask = HashTask | CompareTask;

async function hash({ input, cost, argon2 }: HashTask): Promise<string> {
  return argon2 ? (await loadArgon2()).hashSync(input, argon2) : bcrypt.hashSync(input, cost);
}

/**
 * A mismatch takes at least as long as bcrypt at `cost`, whether the account has a cheaper hash or none. That holds
 * with Argon2id too, because accounts keep their bcrypt hashes until they next sign in.
 */
export async function compare(task: CompareTask, now = () => performance.now()): Promise<boolean> {
  const { input, cost, argon2 } = task;
  const startedAt = now();
  const parsed = task.hash === null ? undefined : findScheme(task.hash)?.parse(task.hash);
  const stored = parsed?.problem ? undefined : parsed;
  if (await stored?.matches(input)) return true;

  if (!stored) await hash(task);
  const costSoFar = stored ? stored.bcryptCost : argon2 ? undefined : cost;
  if (costSoFar === undefined) padByTime(input, cost, now() - startedAt, now);
  // Each cost step doubles the work, so these hashes add up to the difference between the two costs.
  else for (let step = costSoFar; step < cost; step++) bcrypt.hashSync(input, step);
  return false;
}

/**
 * Runs bcrypt until it and the time already `spent` add up to one hash at `cost`. Its own parts measure how long
 * that is under the present load. It works instead of sleeping, so that the thread looks equally busy from outside.
 */
function padByTime(input: string, cost: number, spent: number, now: () => number): void {
  const partCost = Math.max(MIN_BCRYPT_COST, cost - PADDING_PARTS_LOG2);
  const parts = 2 ** (cost - partCost);
  const startedAt = now();
  for (let done = 1; done <= parts; done++) {
    bcrypt.hashSync(input, partCost);
    const timePerPart = (now() - startedAt) / done;
    if (done + Math.round(spent / timePerPart) >= parts) return;
  }
}

async function replyTo(task: PasswordTask): Promise<ThreadReply<string | boolean>> {
  try {
    return { result: await ('hash' in task ? compare(task) : hash(task)) };
  } catch (error) {
    return { error: errorMessage(error) };
  }
}

parentPort?.on('message', (task: PasswordTask) => {
  void replyTo(task).then((reply) => parentPort?.postMessage(reply));
});
