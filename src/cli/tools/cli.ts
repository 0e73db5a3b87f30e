import type { Command } from 'commander';
import type { Config } from '../../config/config.js';
import type { Services } from '../../core/services.js';
import type { ConfigFlags } from './options.js';

export type Work = (services: Services) => Promise<void>;

/** What a feature needs to add its commands. */
export interface Cli {
  program: Command;
  /** Returns a group of subcommands such as `users`. Several features may add to the same group. */
  group: (name: string, description: string) => Command;
  /** Reads the configuration for an administrative command, which needs no routes. */
  loadConfig: (flags: ConfigFlags) => Promise<Config>;
  /** Runs an administrative command on the same stores as the gateway, which may be running. */
  withServices: (flags: ConfigFlags, work: Work) => Promise<void>;
  /** Like `withServices`, for a command that only lists, shows or exports. It creates no data folder and no SQLite file. */
  withServicesForReading: (flags: ConfigFlags, work: Work) => Promise<void>;
}
