import type { Command } from 'commander';
import { subcommand, toConfigSource, withServingFlags, type ConfigFlags } from './tools/options.js';

export function checkCommand(program: Command): void {
  withServingFlags(subcommand(program, 'check', 'check the config and report every problem')).action(
    async (flags: ConfigFlags) => {
      const { loadConfig } = await import('../server/load-config.js');
      const { warnings, file } = loadConfig(toConfigSource(flags));
      for (const warning of warnings) console.log(`Warning: ${warning}`);
      console.log(`${file ?? 'The configuration'} is valid.`);
    },
  );
}
