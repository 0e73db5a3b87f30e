import type { Command } from 'commander';
import { systemClock } from '../base/clock.js';
import type { Cli } from './tools/cli.js';
import { toConfigSource } from './tools/options.js';

export function createCli(program: Command): Cli {
  return {
    program,
    group: (name, description) =>
      program.commands.find((command) => command.name() === name) ??
      program.command(name).description(description),
    loadConfig,
    withServices,
  };
}

const loadConfig: Cli['loadConfig'] = async (flags) => {
  const { loadConfig: load } = await import('../server/load-config.js');
  return load({ ...toConfigSource(flags), needsRoutes: false }).config;
};

const withServices: Cli['withServices'] = async (flags, work) => {
  const { createLogger } = await import('../server/logger.js');
  const { openServices } = await import('../server/open-services.js');
  const config = await loadConfig(flags);
  const log = createLogger('warn', process.stderr.fd);
  const { services, close } = await openServices(config, { clock: systemClock, log, purpose: 'command' });
  try {
    await work(services);
  } finally {
    await close();
  }
};
