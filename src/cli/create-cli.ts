import { accessSync } from 'node:fs';
import type { Command } from 'commander';
import { systemClock } from '../base/clock.js';
import { errorCode } from '../base/setup-error.js';
import type { Config } from '../config/config.js';
import { withTemporaryFolder } from './temporary-folder.js';
import type { Cli, Work } from './tools/cli.js';
import { toConfigSource } from './tools/options.js';

export function createCli(program: Command): Cli {
  return {
    program,
    group: (name, description) =>
      program.commands.find((command) => command.name() === name) ??
      program.command(name).description(description),
    loadConfig,
    withServices: async (flags, work) => run(await loadConfig(flags), work),
    withServicesForReading,
  };
}

const loadConfig: Cli['loadConfig'] = async (flags) => {
  const { loadConfig: load } = await import('../server/load-config.js');
  return load({ ...toConfigSource(flags), needsRoutes: false }).config;
};

/**
 * Where there is no data yet, the command runs on a temporary data folder. It does not fail, because a script may list
 * the users before the first start, to learn whether it must add one.
 */
const withServicesForReading: Cli['withServicesForReading'] = async (flags, work) => {
  const { embeddedDatabaseFile } = await import('../storage/sql/database.js');
  const config = await loadConfig(flags);
  const usesSqlite = config.database === undefined;
  if (!isMissing(usesSqlite ? embeddedDatabaseFile(config.dataDir) : config.dataDir))
    return run(config, work);
  if (usesSqlite) {
    console.error(
      `Warning: There is no database in ${config.dataDir}, so the answer is that of a new gateway. ` +
        "If your data is elsewhere, give this command the gateway's --config.",
    );
  }
  return withTemporaryFolder((dataDir) => run({ ...config, dataDir }, work));
};

/** `existsSync` would also report a path as missing if this user may not read its folder. */
function isMissing(path: string): boolean {
  try {
    accessSync(path);
    return false;
  } catch (error) {
    return errorCode(error) === 'ENOENT';
  }
}

async function run(config: Config, work: Work): Promise<void> {
  const { createLogger } = await import('../server/logger.js');
  const { openServices } = await import('../server/open-services.js');
  const log = createLogger('warn', process.stderr.fd);
  const { services, close } = await openServices(config, { clock: systemClock, log, purpose: 'command' });
  try {
    await work(services);
  } finally {
    await close();
  }
}
