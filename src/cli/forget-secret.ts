import type { Cli } from './tools/cli.js';
import { subcommand, type ConfigFlags } from './tools/options.js';

export function forgetSecretCommand({ program, withServices }: Cli): void {
  subcommand(program, 'forget-secret', 'let a fleet start with a new secret when the old one is lost').action(
    (flags: ConfigFlags) =>
      withServices(flags, async ({ database }) => {
        const { forgetSecrets } = await import('../storage/sql/secret-check.js');
        await database.write(forgetSecrets);
        console.log(
          "The next node to start sets the fleet's secret. If that is a new one, everyone must sign in again.",
        );
      }),
  );
}
