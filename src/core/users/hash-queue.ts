import { performance } from 'node:perf_hooks';
import { GatewayError } from '../../base/errors.js';

/** How much the latest task counts in the average duration. */
const WEIGHT_OF_LATEST = 0.25;
/** The queue counts as overloaded for this long after it was too long for a task. */
const OVERLOAD_MS = 1000;
/** This halves the rate of Argon2id hashes, and is too little to matter for bcrypt. */
const MAX_PAUSE_MS = 18;

/** Gives tasks their turn on a fixed number of threads, and refuses with `BUSY` those that would wait too long. */
export class HashQueue {
  private readonly waiting = new Set<() => void>();
  private running = 0;
  private averageMs = 0;
  private overloadedUntil = -Infinity;

  constructor(
    private readonly threads: number,
    private readonly maxTasks: number,
    private readonly now = () => performance.now(),
    private readonly watchEventLoop = watchUtilization,
  ) {}

  /** `finishBy` is a time of `now`. A task that finds a free thread runs, unless that time has passed. */
  async run<T>(work: () => Promise<T>, finishBy = Infinity): Promise<T> {
    if (this.running + this.waiting.size >= this.maxTasks || this.now() >= finishBy)
      throw new GatewayError('BUSY');
    if (this.running < this.threads) this.running++;
    else await this.awaitTurn(finishBy - this.averageMs - this.now());
    const startedAt = this.now();
    const utilization = this.watchEventLoop();
    try {
      return await work();
    } finally {
      const took = this.now() - startedAt;
      const pause = this.waiting.size > 0 ? pauseAfter(took, utilization()) : 0;
      const turn = took + pause;
      this.averageMs =
        this.averageMs === 0 ? turn : this.averageMs + (turn - this.averageMs) * WEIGHT_OF_LATEST;
      if (pause > 0) setTimeout(() => this.passTurn(), pause);
      else this.passTurn();
    }
  }

  private passTurn(): void {
    const [next] = this.waiting;
    if (next) next();
    else this.running--;
  }

  private awaitTurn(maxWaitMs: number): Promise<void> {
    const expectedWaitMs = (Math.floor(this.waiting.size / this.threads) + 1) * this.averageMs;
    // A lasting overload keeps the queue full. With no margin, many tasks would wait in it and then be refused anyway.
    const margin = this.now() < this.overloadedUntil ? 2 : 1;
    if (expectedWaitMs * margin > maxWaitMs) {
      this.overloadedUntil = this.now() + OVERLOAD_MS;
      throw new GatewayError('BUSY');
    }
    return new Promise((resolve, reject) => {
      // The tasks ahead can take far longer than the average: a wrong password costs a bcrypt hash even with Argon2id.
      const giveUp = () => {
        this.waiting.delete(start);
        reject(new GatewayError('BUSY'));
      };
      const timer = maxWaitMs === Infinity ? undefined : setTimeout(giveUp, maxWaitMs);
      const start = () => {
        this.waiting.delete(start);
        clearTimeout(timer);
        resolve();
      };
      this.waiting.add(start);
    });
  }
}

/** Returns a function that gives the share of the time since this call for which the event loop was busy. */
function watchUtilization(): () => number {
  const start = performance.eventLoopUtilization();
  return () => performance.eventLoopUtilization(start).utilization;
}

/**
 * Quick hashes let so many sign-ins through that they slow proxied requests, and a thread's priority does not cover
 * their work on the event loop. So once the event loop is more than half busy, a thread pauses between tasks.
 */
function pauseAfter(taskMs: number, utilization: number): number {
  return Math.floor(Math.min(2 * taskMs, MAX_PAUSE_MS) * Math.max(0, 2 * utilization - 1));
}
