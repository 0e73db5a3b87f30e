import cluster, { type Worker } from 'node:cluster';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { SetupError } from '../../base/setup-error.js';
import type { LogOutput } from '../log-output.js';
import { recoverFromFailedHandoffs } from './failed-handoffs.js';
import type { Command, Commands, Report } from './messages.js';

type Answer = Pick<Report & { kind: 'answer' }, 'result' | 'error'>;

/** One worker, as the primary sees it. */
export class WorkerProcess {
  /** Resolves with the exit code or the signal, once its log has been read to the end. */
  readonly ended: Promise<number | string>;
  private readonly worker: Worker;
  private readonly awake: Promise<void>;
  private readonly waiting = new Map<number, (answer: Answer) => void>();
  private lastId = 0;

  constructor(program: URL, output: LogOutput, onUnusable: (error: unknown) => void) {
    cluster.setupPrimary({
      exec: fileURLToPath(program),
      args: [],
      serialization: 'advanced',
      // Several writers to one pipe would split each other's lines. And handing a pipe to a child makes it blocking.
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    });
    const worker = (this.worker = cluster.fork());
    recoverFromFailedHandoffs(worker.process);
    const { stdout, stderr } = worker.process;
    if (stdout) createInterface({ input: stdout }).on('line', (line) => output.write(`${line}\n`));
    if (stderr) createInterface({ input: stderr }).on('line', (line) => console.error(line));
    // A message to a worker that has just died fails, which `ended` tells as well.
    worker.on('error', () => undefined);
    this.ended = new Promise((resolve) => {
      worker.process.once('close', (code, signal) => {
        for (const settle of this.waiting.values())
          settle({ error: `The worker ended (${signal ?? code}).` });
        resolve(signal ?? code ?? 0);
      });
    });
    this.awake = new Promise((resolve) => {
      worker.on('message', (report: Report) => {
        if (report.kind === 'awake') resolve();
        else if (report.kind === 'unusable') onUnusable(new SetupError(report.error));
        else this.waiting.get(report.id)?.(report);
      });
    });
  }

  get id(): number {
    return this.worker.id;
  }

  get pid(): number | undefined {
    return this.worker.process.pid;
  }

  async ask<Name extends keyof Commands>(name: Name, ...[config]: Parameters<Commands[Name]>) {
    const command: Command = { id: ++this.lastId, name, config };
    const { result, error } = await new Promise<Answer>((resolve) => {
      this.waiting.set(command.id, resolve);
      void this.awake.then(() => this.worker.send(command));
    });
    this.waiting.delete(command.id);
    if (error !== undefined) throw new SetupError(error);
    return result as Awaited<ReturnType<Commands[Name]>>;
  }

  /** Lets the worker drain, and kills it if it has not ended after `timeoutMs`. */
  async stop(timeoutMs: number): Promise<void> {
    this.worker.process.kill('SIGTERM');
    const timer = setTimeout(() => this.worker.process.kill('SIGKILL'), Math.min(timeoutMs, 2 ** 31 - 1));
    await this.ended;
    clearTimeout(timer);
  }
}
