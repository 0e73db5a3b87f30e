import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { findProgram } from '../test/support/find-program.js';
import { Lab } from './lib/lab.js';
import { printMachine, printTargets } from './lib/report.js';

/**
 * What a file in scenarios/ exports by default. The file's name is the scenario's.
 * @typedef {object} Scenario
 * @property {string} title
 * @property {string[]} programs What it needs on PATH.
 * @property {(lab: Lab) => Promise<import('./lib/targets.js').Target[]>} run Prints its figures.
 */

const SCENARIOS = new URL('scenarios/', import.meta.url);
const known = readdirSync(SCENARIOS).map((file) => basename(file, '.js'));

const USAGE = `Usage: npm run bench -- [SCENARIO...] [--seconds 10] [--rounds 5] [--warm-up 10]
Scenarios (all by default): ${known.join(', ')}`;

/**
 * @param {string} flag
 * @param {string} text
 */
function count(flag, text) {
  const value = Number(text);
  if (Number.isInteger(value) && value >= 1 && value <= 60) return value;
  throw new Error(`--${flag} takes a whole number from 1 to 60, not "${text}"`);
}

/**
 * @param {string} name
 * @returns {Promise<Scenario>}
 */
async function loadScenario(name) {
  if (!known.includes(name)) throw new Error(`There is no scenario "${name}".\n${USAGE}`);
  /** @type {Scenario} */
  const scenario = (await import(new URL(`${name}.js`, SCENARIOS).href)).default;
  const missing = ['taskset', ...scenario.programs].filter((program) => !findProgram(program));
  if (missing.length > 0) {
    throw new Error(`"${name}" needs ${missing.join(', ')} on PATH. See docs/performance.md.`);
  }
  return scenario;
}

/**
 * @param {Scenario} scenario
 * @param {import('./lib/lab.js').Pace} pace
 */
async function runScenario(scenario, pace) {
  console.log(`\n## ${scenario.title}\n`);
  const lab = new Lab(pace);
  const interrupt = () => void lab.close().finally(() => process.exit(130));
  process.once('SIGINT', interrupt);
  try {
    const targets = await scenario.run(lab);
    printTargets(targets);
    if (targets.some((target) => !target.met)) process.exitCode = 1;
  } finally {
    process.off('SIGINT', interrupt);
    await lab.close();
  }
}

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      seconds: { type: 'string', default: '10' },
      rounds: { type: 'string', default: '5' },
      'warm-up': { type: 'string', default: '10' },
      help: { type: 'boolean' },
    },
  });
  if (values.help) return console.log(USAGE);

  const pace = {
    seconds: count('seconds', values.seconds),
    rounds: count('rounds', values.rounds),
    warmUp: count('warm-up', values['warm-up']),
  };
  const scenarios = await Promise.all((positionals.length > 0 ? positionals : known).map(loadScenario));
  printMachine(pace);
  for (const scenario of scenarios) await runScenario(scenario, pace);
}

try {
  await main();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  if (error instanceof Error && error.cause) console.error(error.cause);
  process.exitCode = 2;
}
