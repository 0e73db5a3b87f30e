import type { Command } from 'commander';
import type { ConfigSource } from '../../config/loader.js';

export interface ConfigFlags {
  config?: string;
  upstream?: string;
  listen?: string;
}

/** The name that `init` gives a config file. No command reads it without being told to. */
export const USUAL_CONFIG_FILE = 'gatehouse.yaml';

/** Returns the file that the flag or the variable names. A blank name counts as none. */
export const namedConfigFile = ({ config }: ConfigFlags): string | undefined =>
  [config, process.env.GATEHOUSE_CONFIG].find((name) => name?.trim());

/** Adds a subcommand with `--config`, which every command takes. */
export function subcommand(parent: Command, usage: string, description: string): Command {
  return parent
    .command(usage)
    .description(description)
    .option('--config <file>', 'the YAML config file (or GATEHOUSE_CONFIG)');
}

/** Parses a flag that may be repeated. */
export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Parses a flag that may be repeated, and whose value may list several with commas. */
export const commaSeparated = (value: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...value.split(','),
];

export const USER_ARGUMENT = ['<user>', 'a username, e-mail address, phone number or id'] as const;

export const ROLE_OPTION = [
  '--role <role>',
  'a role; repeat it, or separate with commas, for several',
  commaSeparated,
] as const;

export function withServingFlags(command: Command): Command {
  return command
    .option('--upstream <url>', 'the app to put sign-in in front of (or GATEHOUSE_UPSTREAM)')
    .option('--listen <host:port>', 'where to listen (or GATEHOUSE_LISTEN; default 127.0.0.1:8080)');
}

export function toConfigSource({ config, upstream, listen }: ConfigFlags): ConfigSource {
  return { file: config, flags: { upstream, listen }, env: process.env };
}
