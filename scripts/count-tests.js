// Prints "N passed, N failed" from the report of `jest --json`, and fails unless the run was clean.
import { existsSync, readFileSync } from 'node:fs';

/**
 * @typedef {{ status: string }} Outcome
 * @typedef {{ numPassedTests: number, testResults: (Outcome & { assertionResults: Outcome[] })[] }} Report
 */

// The second argument counts the steps that failed, so that a run never fails with "0 failed".
const [file = '', failedSteps = '0'] = process.argv.slice(2);

/** @type {Report} */
const report = existsSync(file)
  ? JSON.parse(readFileSync(file, 'utf8'))
  : { numPassedTests: 0, testResults: [] };

/** @param {Outcome} outcome */
const hasFailed = (outcome) => outcome.status === 'failed';

// A suite that could not load, or whose last hook threw, has no failed test to show for it.
const failedTests = report.testResults
  .filter(hasFailed)
  .reduce((sum, suite) => sum + Math.max(1, suite.assertionResults.filter(hasFailed).length), 0);
const failed = failedTests || Number(failedSteps);

console.log(`${report.numPassedTests} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
