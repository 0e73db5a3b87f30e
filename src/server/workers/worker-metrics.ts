import { AggregatorRegistry, Gauge, type Registry } from 'prom-client';
import { withDeadline } from '../../base/deadline.js';
import type { Snapshot } from '../prometheus.js';
import type { WorkerProcess } from './worker-process.js';

/** This is longer than a worker takes to find that a store is silent. */
const TIMEOUT_MS = 3000;

/**
 * The sum of all workers' metrics. prom-client's own gathering fails whole when one worker is silent, and its
 * totals fall when one dies, which Prometheus takes for a restart from zero and shows as a spike.
 */
export class WorkerMetrics {
  private readonly latest = new Map<WorkerProcess, Snapshot>();
  private exited: Snapshot = [];

  constructor(private readonly serving: ReadonlySet<WorkerProcess>) {}

  async gather(): Promise<Registry> {
    const giveUpAt = performance.now() + TIMEOUT_MS;
    const measure = async (worker: WorkerProcess) => {
      const snapshot = await withDeadline(() => giveUpAt, worker.ask('measure'));
      if (this.serving.has(worker)) this.latest.set(worker, snapshot);
    };
    const answers = await Promise.allSettled([...this.serving].map(measure));
    await this.mergeExited();

    const registry = AggregatorRegistry.aggregate([...this.latest.values(), this.exited]);
    const help = 'Workers that answered when these metrics were read';
    const answered = answers.filter(({ status }) => status === 'fulfilled').length;
    new Gauge({ name: 'gatehouse_workers', help, registers: [registry] }).set(answered);
    return registry as Registry;
  }

  /** Keeps what dead workers had counted, as one snapshot however many have died. */
  private async mergeExited(): Promise<void> {
    for (const [worker, snapshot] of this.latest) {
      if (this.serving.has(worker)) continue;
      const totals = snapshot.filter(({ type }) => ['counter', 'histogram'].includes(String(type)));
      const sum = await AggregatorRegistry.aggregate([this.exited, totals]).getMetricsAsJSON();
      if (this.latest.delete(worker)) this.exited = sum;
    }
  }
}
