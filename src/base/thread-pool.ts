import { Worker } from 'node:worker_threads';
import { overloaded, requireSpareDescriptors } from './resources.js';

/** What a thread posts back for each message that it gets. */
export type ThreadReply<Result> = { result: Result } | { error: string };

interface Job<Task, Result> {
  task: Task;
  resolve: (result: Result) => void;
  reject: (error: unknown) => void;
}

interface Thread<Task, Result> {
  worker: Worker;
  job?: Job<Task, Result>;
  idleTimer?: NodeJS.Timeout;
}

const IDLE_TIMEOUT_MS = 60_000;

/**
 * Runs tasks in worker threads that start on demand. A thread that cannot start, or dies, costs a task an
 * `OVERLOADED` error and nothing more. Piscina starts threads inside event handlers, where that ends the process.
 */
export class ThreadPool<Task, Result> {
  private readonly threads = new Set<Thread<Task, Result>>();
  private readonly queue: Job<Task, Result>[] = [];

  constructor(
    private readonly program: URL,
    private readonly maxThreads: number,
  ) {}

  run(task: Task): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.queue.push({ task, resolve, reject });
      this.assignJobs();
    });
  }

  async close(): Promise<void> {
    const cause = 'the thread pool was closed';
    this.rejectQueuedJobs(cause);
    await Promise.all([...this.threads].map((thread) => this.remove(thread, cause)));
  }

  private assignJobs(): void {
    for (let job = this.queue[0]; job; job = this.queue[0]) {
      const thread = [...this.threads].find((each) => !each.job) ?? this.tryToStart();
      if (!thread) return;
      clearTimeout(thread.idleTimer);
      thread.job = this.queue.shift();
      thread.worker.ref();
      thread.worker.postMessage(job.task);
    }
  }

  private tryToStart(): Thread<Task, Result> | undefined {
    if (this.threads.size >= this.maxThreads) return undefined;
    try {
      return this.start();
    } catch (error) {
      // Threads that are running will get to the queue.
      if (this.threads.size === 0) this.rejectQueuedJobs(error);
      return undefined;
    }
  }

  private start(): Thread<Task, Result> {
    requireSpareDescriptors();
    // Flags meant for the embedding program, such as --input-type, can keep a worker from starting.
    const thread: Thread<Task, Result> = { worker: new Worker(this.program, { execArgv: [] }) };
    thread.worker
      .on('message', (reply: ThreadReply<Result>) => this.finishJob(thread, reply))
      .on('error', (error) => void this.remove(thread, error))
      .on('exit', () => void this.remove(thread, 'a worker thread ended'));
    this.threads.add(thread);
    return thread;
  }

  private finishJob(thread: Thread<Task, Result>, reply: ThreadReply<Result>): void {
    if ('error' in reply) thread.job?.reject(new Error(reply.error));
    else thread.job?.resolve(reply.result);
    thread.job = undefined;
    thread.worker.unref();
    thread.idleTimer = setTimeout(() => void this.remove(thread, 'idle'), IDLE_TIMEOUT_MS).unref();
    this.assignJobs();
  }

  private async remove(thread: Thread<Task, Result>, cause: unknown): Promise<void> {
    if (!this.threads.delete(thread)) return;
    clearTimeout(thread.idleTimer);
    thread.job?.reject(overloaded(cause));
    this.assignJobs();
    await thread.worker.terminate();
  }

  private rejectQueuedJobs(cause: unknown): void {
    for (const { reject } of this.queue.splice(0)) reject(overloaded(cause));
  }
}
