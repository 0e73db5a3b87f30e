// Plain JavaScript with no jest in it, because the benchmark uses it too.
import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findProgram } from './find-program.js';
import { waitFor } from './wait-for.js';

const LOOPBACK = '127.0.0.1';
// Below the ephemeral range, even with the 10,000 that Redis Cluster adds for its bus.
const PORTS = { from: 12_000, below: 22_000 };
const KILL_AFTER_MS = 10_000;

/**
 * @typedef {{ code: number | null, signal: NodeJS.Signals | null }} Exit
 *
 * @typedef {object} Program
 * @property {number} pid
 * @property {() => string} output Everything written so far to stdout and stderr.
 * @property {(signal?: NodeJS.Signals) => Promise<Exit>} stop Signals it and waits; kills it if that takes too long.
 * @property {Promise<Exit>} exited
 *
 * @typedef {object} ProgramOptions
 * @property {NodeJS.ProcessEnv} [env] Added to this process's environment; `undefined` removes a variable.
 * @property {string} [cwd]
 * @property {{ uid: number, gid: number }} [user] Whom to run it as.
 * @property {number} [port] The loopback port to wait for. Without one, the program only has to start.
 */

/** Ports, folders and programs that last until `close`. */
export class Sandbox {
  /** @type {(() => unknown)[]} */
  #cleanups = [];

  /**
   * Runs `cleanup` on `close`, last registered first.
   * @param {() => unknown} cleanup
   */
  atEnd(cleanup) {
    this.#cleanups.push(cleanup);
  }

  async close() {
    const failures = [];
    for (let cleanup; (cleanup = this.#cleanups.pop());) {
      try {
        await cleanup();
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  }

  tempDir() {
    const path = mkdtempSync(join(tmpdir(), 'gatehouse-test-'));
    this.atEnd(() => rmSync(path, { recursive: true, force: true, maxRetries: 3 }));
    return path;
  }

  /** A loopback port that no other sandbox gets, so a server can restart on it. */
  async freePort() {
    for (let attempt = 0; attempt < 200; attempt++) {
      const port = randomInt(PORTS.from, PORTS.below);
      // The UDP port of the same number is a lock between processes that dies with its holder.
      const lock = createSocket('udp4').unref();
      this.atEnd(() => lock.close());
      const locked = await succeeds(
        once(lock.bind({ port, address: LOOPBACK, exclusive: true }), 'listening'),
      );
      if (locked && (await canListen(port))) return port;
    }
    throw new Error(`No free port between ${PORTS.from} and ${PORTS.below}`);
  }

  /**
   * @param {string} command
   * @param {string[]} args
   * @param {ProgramOptions} options
   * @returns {Promise<Program>}
   */
  async startProgram(command, args, { env, cwd, port, user } = {}) {
    const child = spawn(command.includes('/') ? command : (findProgram(command) ?? command), args, {
      cwd,
      ...user,
      env: { ...inheritedEnv(), ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
      // The program gets its own process group, so that its children can be killed with it.
      detached: true,
    });
    await once(child, 'spawn');
    const pid = /** @type {number} */ (child.pid);

    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => (output += text));
    }

    const killGroup = guardGroup(pid);
    let ended = false;
    /** @type {Promise<Exit>} */
    const exited = once(child, 'close').then(async ([code, signal]) => {
      ended = true;
      await killGroup();
      return { code, signal };
    });
    this.atEnd(() => killGroup().then(() => exited));

    if (port !== undefined) {
      await succeeds(waitFor(async () => ended || (await accepts(port)), `port ${port}`));
      if (ended || !(await accepts(port))) {
        throw new Error(`${command} is not listening on port ${port}. Its output:\n${output}`);
      }
    }

    return {
      pid,
      exited,
      output: () => output,
      stop(signal = 'SIGTERM') {
        child.kill(signal);
        const timer = setTimeout(killGroup, KILL_AFTER_MS);
        return exited.finally(() => clearTimeout(timer));
      },
    };
  }
}

/** A developer's own GATEHOUSE_REDIS or GATEHOUSE_DATA_DIR would override a test's config file. */
function inheritedEnv() {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GATEHOUSE_')));
}

/**
 * Returns a function that kills a process group. A shell does it when its input closes, so that it also
 * happens when this process is interrupted or killed.
 * @param {number} group
 */
function guardGroup(group) {
  const guard = spawn('/bin/sh', ['-c', `read _; kill -s KILL -- -${group}`], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
  });
  const done = once(guard, 'exit');
  return () => {
    guard.stdin.destroy();
    return done;
  };
}

/** @param {Promise<unknown>} promise */
function succeeds(promise) {
  return promise.then(
    () => true,
    () => false,
  );
}

/** @param {number} port */
async function canListen(port) {
  const server = createServer().listen(port, LOOPBACK);
  return (await succeeds(once(server, 'listening'))) && succeeds(once(server.close(), 'close'));
}

/** @param {number} port */
function accepts(port) {
  const socket = connect(port, LOOPBACK);
  return succeeds(once(socket, 'connect')).finally(() => socket.destroy());
}
