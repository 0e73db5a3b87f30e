import { residentMb } from './proc.js';
import { load } from './wrk.js';

/**
 * @typedef {import('./contender.js').Contender} Contender
 * @typedef {import('./wrk.js').Round} Round
 * @typedef {Round & { name: string, slowest: number, fastest: number, memory: { now: number, peak: number } }} Figures
 *   The medians of a contender's rounds, with the range of its rates and its memory after the last.
 */

/** @param {number[]} values */
function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

/**
 * Warms each contender up, then times them in turns, so that a noisy minute hurts them all alike.
 * @template {string} Key
 * @param {import('./lab.js').Lab} lab
 * @param {Record<Key, Contender>} contenders
 * @param {import('./wrk.js').Work} work
 * @returns {Promise<Record<Key, Figures>>}
 */
export async function compare(lab, contenders, work) {
  const entries = Object.entries(/** @type {Record<string, Contender>} */ (contenders)).map(
    ([key, contender]) => ({
      key,
      contender,
      rounds: /** @type {Round[]} */ ([]),
      memory: { now: NaN, peak: NaN },
    }),
  );

  for (const { contender } of entries) await load(lab, contender, work, lab.pace.warmUp);

  for (let number = 1; number <= lab.pace.rounds; number++) {
    // Each round starts with the next contender, so that none always follows the same one.
    const first = (number - 1) % entries.length;
    for (const entry of [...entries.slice(first), ...entries.slice(0, first)]) {
      const round = await load(lab, entry.contender, work, lab.pace.seconds);
      entry.rounds.push(round);
      entry.memory = residentMb(entry.contender.pid);
      console.error(`round ${number}: ${entry.contender.name}, ${Math.round(round.rate)} requests/s`);
    }
  }

  const figures = entries.map(({ key, contender, rounds, memory }) => {
    const all = (/** @type {keyof Round} */ figure) => rounds.map((round) => round[figure]);
    /** @type {Figures} */
    const summary = {
      name: contender.name,
      rate: median(all('rate')),
      slowest: Math.min(...all('rate')),
      fastest: Math.max(...all('rate')),
      p99Ms: median(all('p99Ms')),
      cpuMicros: median(all('cpuMicros')),
      busy: median(all('busy')),
      memory,
    };
    return [key, summary];
  });
  return Object.fromEntries(figures);
}
