import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from '../../test/support/find-program.js';
import { Sandbox } from '../../test/support/sandbox.js';
import { allowedCores } from './proc.js';

/**
 * @typedef {{ seconds: number, rounds: number, warmUp: number }} Pace
 * @typedef {'contender' | 'rig'} Core One for whatever is measured, one for the load, the upstream and Redis.
 */

/** One scenario's sandbox, which pins what it starts. */
export class Lab extends Sandbox {
  /** @type {Record<Core, number>} */
  #cores;

  /** @param {Pace} pace */
  constructor(pace) {
    super();
    this.pace = pace;
    const cores = allowedCores();
    // First and last, since neighbours may be two threads of one core.
    const [rig, contender] = [cores.shift(), cores.pop()];
    if (rig === undefined || contender === undefined) throw new Error('The benchmark needs two cores');
    this.#cores = { rig, contender };
  }

  /**
   * @param {Core} core
   * @param {string} command
   * @param {string[]} args
   * @param {import('../../test/support/sandbox.js').ProgramOptions} [options]
   */
  startOn(core, command, args, options) {
    const pinned = ['--cpu-list', String(this.#cores[core]), findProgram(command) ?? command, ...args];
    return this.startProgram('taskset', pinned, options);
  }

  /**
   * Writes a file in a new folder of its own.
   * @param {string} name
   * @param {string} text
   */
  file(name, text) {
    const path = join(this.tempDir(), name);
    writeFileSync(path, text);
    return path;
  }
}
