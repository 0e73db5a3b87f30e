import { createHmac } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { GatewayError } from '../../base/errors.js';
import { ThreadPool } from '../../base/thread-pool.js';
import type { PasswordTask } from './password-worker.js';

/**
 * The prefix of a hash that is bcrypt over a digest of the whole password. A hash without it is plain, imported
 * bcrypt.
 */
const SCHEME = '$gh1';

/** One CPU core is left for serving requests. */
const THREADS = Math.max(1, availableParallelism() - 1);
/** At cost 12, this is about ten seconds of work for each thread. */
const MAX_WAITING_PER_THREAD_AT_COST_12 = 24;

/** Hashes and checks passwords and PINs, off the event loop. */
export class PasswordHasher {
  private readonly pool = new ThreadPool<PasswordTask, string | boolean>(
    new URL('./password-worker.js', import.meta.url),
    THREADS,
  );
  private waiting = 0;
  readonly maxWaiting: number;

  constructor(private readonly cost: number) {
    this.maxWaiting =
      THREADS * Math.min(1024, Math.max(4, MAX_WAITING_PER_THREAD_AT_COST_12 * 2 ** (12 - cost)));
  }

  async hash(password: string): Promise<string> {
    return SCHEME + (await this.run<string>({ input: digest(password), cost: this.cost }));
  }

  /**
   * If `stored` is null, this takes as long as for a wrong password, so timing does not reveal who has an account.
   */
  matches(password: string, stored: string | null): Promise<boolean> {
    const task = stored?.startsWith(SCHEME)
      ? { input: digest(password), hash: stored.slice(SCHEME.length) }
      : { input: password, hash: stored };
    return this.run<boolean>({ ...task, cost: this.cost });
  }

  /** Whether the hash is of another scheme or cost than a new one would be. */
  isOutdated(stored: string): boolean {
    return !stored.startsWith(`${SCHEME}$2b$${String(this.cost).padStart(2, '0')}$`);
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  private async run<T>(task: PasswordTask): Promise<T> {
    if (this.waiting >= this.maxWaiting) throw new GatewayError('BUSY');
    this.waiting++;
    try {
      return (await this.pool.run(task)) as T;
    } finally {
      this.waiting--;
    }
  }
}

/**
 * The password is normalized and hashed first, because it can be typed in several Unicode forms and bcrypt reads
 * only 72 bytes.
 */
function digest(password: string): string {
  return createHmac('sha256', 'gatehouse password').update(password.normalize('NFKC')).digest('base64');
}
