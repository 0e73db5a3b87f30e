import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { accessSync, constants, existsSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const LOOPBACK = '127.0.0.1';
const DEBIAN_POSTGRES = '/usr/lib/postgresql';
// Below the ephemeral range, even with the 10,000 that Redis Cluster adds for its bus.
const PORTS = { from: 12_000, below: 22_000 };
const KILL_AFTER_MS = 10_000;

const cleanups: (() => unknown)[] = [];

/**
 * Runs `cleanup` when the test file ends, last registered first. Use it in place of a top-level `afterAll`
 * for whatever needs a program or a folder from here: such a hook would run after they are gone.
 */
export function atEnd(cleanup: () => unknown): void {
  cleanups.push(cleanup);
}

afterAll(async () => {
  const failures: unknown[] = [];
  for (const cleanup of cleanups.splice(0).reverse()) {
    try {
      await cleanup();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}, 60_000);

function isExecutableFile(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The program's full path, from PATH or from where Debian keeps servers. */
export function findProgram(name: string): string | undefined {
  const postgres = (existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES) : [])
    .sort((a, b) => Number(b) - Number(a))
    .map((version) => join(DEBIAN_POSTGRES, version, 'bin'));
  return [...(process.env.PATH ?? '').split(delimiter).filter(Boolean), '/usr/sbin', ...postgres]
    .map((folder) => join(folder, name))
    .find(isExecutableFile);
}

/** `describe`, for a suite that needs programs. Without them it skips loudly, or fails when CI=true. */
export function describeWith(programs: string[], title: string, body: () => void): void {
  const missing = programs.filter((name) => !findProgram(name));
  if (missing.length === 0) return describe(title, body);

  const problem = `"${title}" needs ${missing.join(' and ')} on PATH`;
  if (process.env.CI === 'true') {
    return describe(title, () => {
      test('has the programs that it needs', () => {
        throw new Error(problem);
      });
    });
  }
  // Jest drops the console output of a file whose tests are all skipped.
  process.stderr.write(`\n*** SKIPPED: ${problem} ***\n\n`);
  describe.skip(title, body);
}

/** Holds the UDP port of the same number, as a lock between processes that dies with its holder. */
function reserve(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const lock = createSocket('udp4').unref();
    lock.once('error', () => lock.close(() => resolve(false)));
    lock.bind({ port, address: LOOPBACK, exclusive: true }, () => {
      atEnd(() => lock.close());
      resolve(true);
    });
  });
}

function canListen(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const server = createServer().once('error', () => resolve(false));
    server.listen(port, LOOPBACK, () => server.close(() => resolve(true)));
  });
}

/** A loopback port that stays this test file's own until the file ends, so a server can restart on it. */
export async function freePort(): Promise<number> {
  for (let attempt = 0; attempt < 200; attempt++) {
    const port = randomInt(PORTS.from, PORTS.below);
    if ((await reserve(port)) && (await canListen(port))) return port;
  }
  throw new Error(`No free port between ${PORTS.from} and ${PORTS.below}`);
}

/** A new empty folder, removed when the test file ends. */
export function tempDir(): string {
  const path = mkdtempSync(join(tmpdir(), 'gatehouse-test-'));
  atEnd(() => rmSync(path, { recursive: true, force: true, maxRetries: 3 }));
  return path;
}

type Falsy = false | 0 | '' | null | undefined;

/** Polls until `condition` gives something truthy, and returns that. A throw counts as "not yet". */
export async function waitFor<T>(
  condition: () => T | Falsy | Promise<T | Falsy>,
  what: string,
  timeoutMs = 20_000,
): Promise<T> {
  const deadline = performance.now() + timeoutMs;
  let cause: unknown;
  do {
    try {
      const result = await condition();
      if (result) return result;
    } catch (error) {
      cause = error;
    }
    await sleep(20);
  } while (performance.now() < deadline);
  throw new Error(`Waited ${timeoutMs} ms for ${what}`, { cause });
}

function accepts(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, LOOPBACK).once('error', () => resolve(false));
    socket.once('connect', () => {
      socket.destroy();
      resolve(true);
    });
  });
}

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
}

export interface Program {
  pid: number;
  /** Everything written so far to stdout and stderr. */
  output(): string;
  /** Sends the signal and waits for the end. A program that takes too long is killed. */
  stop(signal?: NodeJS.Signals): Promise<Exit>;
  exited: Promise<Exit>;
}

export interface ProgramOptions {
  /** Added to this process's environment; `undefined` removes a variable. */
  env?: NodeJS.ProcessEnv;
  cwd?: string;
  /** The loopback port to wait for. Without one, the program only has to start. */
  port?: number;
}

/** Starts a program. It and its children are killed when the test file ends. */
export async function startProgram(
  command: string,
  args: string[],
  { env, cwd, port }: ProgramOptions = {},
): Promise<Program> {
  const child = spawn(command.includes('/') ? command : (findProgram(command) ?? command), args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    // Its own process group, so that its children can be ended with it.
    detached: true,
  });
  await new Promise((resolve, reject) => child.once('spawn', resolve).once('error', reject));
  const pid = child.pid!;

  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => (output += text));
  }

  let ended = false;
  const exited = new Promise<Exit>((resolve) => {
    child.once('close', (code, signal) => {
      ended = true;
      resolve({ code, signal });
    });
  });

  const killGroup = () => {
    try {
      if (!ended) process.kill(-pid, 'SIGKILL');
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
    }
    return exited;
  };
  atEnd(killGroup);

  if (port !== undefined) {
    const failure = await waitFor(async () => ended || (await accepts(port)), `port ${port}`).then(
      () => ended && 'it ended',
      (error: Error) => error.message,
    );
    if (failure) throw new Error(`${command} did not start (${failure}). Its output:\n${output}`);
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
