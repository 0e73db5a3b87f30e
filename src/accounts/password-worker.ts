// Runs in the worker pool: bcrypt takes hundreds of milliseconds, even through its async API.
import bcrypt from 'bcryptjs';

export interface HashTask {
  input: string;
  cost: number;
}

export interface CompareTask extends HashTask {
  hash: string | null;
}

export function hash({ input, cost }: HashTask): string {
  return bcrypt.hashSync(input, cost);
}

/** A mismatch costs a hash at `cost`, whether the account has a cheaper hash or none at all. */
export function compare({ input, cost, hash: stored }: CompareTask): boolean {
  if (stored === null) {
    bcrypt.hashSync(input, cost);
    return false;
  }
  if (bcrypt.compareSync(input, stored)) return true;
  // Each step doubles the work, so these add up to the difference.
  for (let step = bcrypt.getRounds(stored); step < cost; step++) bcrypt.hashSync(input, step);
  return false;
}
