// The report is Markdown on stdout, ready for docs/performance.md. Progress goes to stderr.
import { availableParallelism, cpus, loadavg } from 'node:os';
import { CONNECTIONS } from './wrk.js';

/** @param {number} value */
export function format(value, digits = 0) {
  return value.toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

/**
 * @param {string[]} head
 * @param {string[][]} rows
 */
export function printTable(head, rows) {
  const widths = head.map((title, column) =>
    Math.max(title.length, ...rows.map((row) => row[column]?.length ?? 0)),
  );
  const lines = [head, widths.map((width) => '-'.repeat(width)), ...rows].map(
    (row) => `| ${widths.map((width, column) => (row[column] ?? '').padEnd(width)).join(' | ')} |`,
  );
  console.log(`\n${lines.join('\n')}`);
}

/** @param {import('./lab.js').Pace} pace */
export function printMachine({ seconds, rounds, warmUp }) {
  console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}.`);
  console.log(`Load average at the start: ${format(loadavg()[0] ?? 0, 2)}.`);
  console.log(`${CONNECTIONS} connections, ${warmUp} s of warm-up, medians of ${rounds} × ${seconds} s.`);
}

/**
 * @param {import('./compare.js').Figures[]} all
 * @param {import('./compare.js').Figures} baseline
 */
export function printFigures(all, baseline) {
  printTable(
    [
      'Proxy',
      'Requests/s',
      'Range',
      'Ratio',
      'p99 ms',
      'CPU µs a request',
      'Core busy',
      'Resident MB',
      'Peak MB',
    ],
    all.map((figures) => [
      figures.name,
      format(figures.rate),
      `${format(figures.slowest)}–${format(figures.fastest)}`,
      format(figures.rate / baseline.rate, 2),
      format(figures.p99Ms, 1),
      format(figures.cpuMicros),
      `${format(figures.busy * 100)}%`,
      format(figures.memory.now),
      format(figures.memory.peak),
    ]),
  );
}

/** @param {import('./targets.js').Target[]} targets */
export function printTargets(targets) {
  printTable(
    ['Target', 'Measured', 'Goal', 'Result'],
    targets.map(({ what, value, goal, met }) => [
      what,
      format(value, Number.isInteger(value) ? 0 : 2),
      goal,
      met ? 'met' : 'MISSED',
    ]),
  );
}
