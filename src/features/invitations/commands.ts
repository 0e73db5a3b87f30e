import { lazyModule } from '../../base/lazy-module.js';
import type { Cli } from '../../cli/tools/cli.js';
import { ROLE_OPTION, subcommand } from '../../cli/tools/options.js';
import type * as Actions from './command-actions.js';
import type { Flags } from './command-actions.js';

const loadActions = lazyModule<typeof Actions>('./command-actions.js', import.meta);

export function addCommands({ group, withServices, withServicesForReading }: Cli): void {
  const invitations = group('invitations', 'invite people by mail, also while the gateway runs');

  subcommand(invitations, 'send <email>', 'mail an invitation')
    .option('--tenant <id>', 'the tenant to join')
    .option(...ROLE_OPTION)
    .option('--json', 'print the invitation as JSON')
    .action((email: string, flags: Flags) =>
      withServices(flags, async (services) => (await loadActions()).send(services, email, flags)),
    );

  subcommand(invitations, 'list', 'list the invitations that are still open')
    .option('--tenant <id>', 'only those to this tenant')
    .option('--json', 'print them as a JSON array')
    .action((flags: Flags) =>
      withServicesForReading(flags, async (services) => (await loadActions()).list(services, flags)),
    );

  subcommand(invitations, 'revoke <id>', "make an invitation's link stop working").action(
    (id: string, flags: Flags) =>
      withServices(flags, async (services) => (await loadActions()).revoke(services, id)),
  );
}
