// Runs commands in the test's own process, which saves the second that each child process takes to start.
// What needs a process, such as standard input or an exit code, uses `gatehouse` in cli.ts.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { Command } from 'commander';
import { createCli } from '../../src/cli/create-cli.js';
import { FEATURES } from '../../src/features/index.js';
import { openNodes } from './internals.ts';
import { tempDir } from './programs.ts';

/** Runs one of the commands that `addCommands` adds. Returns its output, or throws its error. */
export async function runCommand(
  addCommands: (program: Command) => void,
  ...args: string[]
): Promise<string> {
  const program = new Command().exitOverride();
  addCommands(program);
  const log = jest.spyOn(outsideSandbox.global.console, 'log').mockImplementation(() => {});
  const progress = jest.spyOn(process.stderr, 'write').mockReturnValue(true);
  try {
    await program.parseAsync(args, { from: 'user' });
    return log.mock.calls.map(([line]) => `${line}\n`).join('');
  } finally {
    log.mockRestore();
    progress.mockRestore();
  }
}

/** Returns the features' commands, on the stores of a running gateway. Each returns its output, or throws its error. */
export async function commandsBeside({ settings, clock }) {
  // `openNodes` brings its own upstream and route.
  const shared = Object.fromEntries(
    Object.entries(settings).filter(([key]) => !['upstreams', 'routes'].includes(key)),
  );
  const [services] = await openNodes(1, shared, clock);

  function addCommands(program) {
    const withServices = (_flags, work) => work(services);
    const cli = { ...createCli(program), withServices, withServicesForReading: withServices };
    for (const feature of FEATURES) feature.addCommands?.(cli);
  }
  const run = (...args: string[]) => runCommand(addCommands, ...args);

  function importText(content: string | Buffer, ...flags: string[]) {
    const file = join(tempDir(), 'users');
    writeFileSync(file, content);
    return run('users', 'import', file, ...flags);
  }
  return { run, importText, store: services.database };
}
