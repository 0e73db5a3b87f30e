import { fileURLToPath } from 'node:url';
import { cpuSeconds } from './proc.js';

export const CONNECTIONS = 64;
const SCRIPT = fileURLToPath(new URL('wrk.lua', import.meta.url));
const SLACK_SECONDS = 15;

/**
 * @typedef {object} Work
 * @property {string} path
 * @property {string} body What every reply must be, with status 200.
 *
 * @typedef {object} Round
 * @property {number} rate Requests a second.
 * @property {number} p99Ms
 * @property {number} cpuMicros The contender's CPU time a request.
 * @property {number} busy The share of its core that the contender used.
 */

/**
 * Loads a contender for some seconds. Throws unless every reply was the right one.
 * @param {import('./lab.js').Lab} lab
 * @param {import('./contender.js').Contender} contender
 * @param {Work} work
 * @param {number} seconds
 * @returns {Promise<Round>}
 */
export async function load(lab, contender, work, seconds) {
  const cookies = lab.file('cookies', (await contender.cookies()).join('\n') + '\n');
  const flags = ['-t1', `-c${CONNECTIONS}`, `-d${seconds}s`, '--timeout', '10s', '-s', SCRIPT];

  const cpuBefore = cpuSeconds(contender.pid);
  const wrk = await lab.startOn('rig', 'wrk', [
    ...flags,
    contender.url + work.path,
    '--',
    cookies,
    work.body,
  ]);
  const overdue = setTimeout(() => wrk.stop('SIGKILL'), (seconds + SLACK_SECONDS) * 1000);
  await wrk.exited;
  clearTimeout(overdue);

  /** @type {{ requests: number, seconds: number, p99Ms: number, wrong: number, socketErrors: number } | null} */
  const result = JSON.parse(/^result: (.*)$/m.exec(wrk.output())?.[1] ?? 'null');
  if (!result || result.requests === 0 || result.wrong > 0 || result.socketErrors > 0) {
    throw new Error(
      `${contender.name} did not answer every request with the upstream's 200:\n${wrk.output()}`,
    );
  }

  const cpu = cpuSeconds(contender.pid) - cpuBefore;
  return {
    rate: result.requests / result.seconds,
    p99Ms: result.p99Ms,
    cpuMicros: (cpu / result.requests) * 1e6,
    busy: cpu / result.seconds,
  };
}
