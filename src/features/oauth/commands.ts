import type { Cli } from '../../cli/tools/cli.js';
import { subcommand, type ConfigFlags } from '../../cli/tools/options.js';
import { printList } from '../../cli/tools/print.js';
import { COMMAND_LINE } from '../../core/policy/principal.js';

export function addCommands({ group, withServices, withServicesForReading }: Cli): void {
  const clients = group('clients', 'see the OAuth clients, and remove those that registered themselves');

  subcommand(clients, 'list', 'list the clients')
    .option('--json', 'print the result as JSON')
    .action((flags: ConfigFlags & { json?: boolean }) =>
      withServicesForReading(flags, async (services) => {
        const { listClients } = await import('./clients/manage.js');
        printList(
          await listClients(services, COMMAND_LINE),
          {
            ID: ({ id }) => id,
            NAME: ({ name }) => name,
            GRANTS: ({ grants }) => grants.join(','),
            USERS: ({ users }) => users,
            REGISTERED: ({ registeredAt }) => registeredAt,
          },
          flags,
        );
      }),
    );

  subcommand(clients, 'remove', 'remove a client that registered itself, and end its tokens')
    .argument('<id>', 'its id')
    .action((id: string, flags: ConfigFlags) =>
      withServices(flags, async (services) => {
        const { removeClient } = await import('./clients/manage.js');
        await removeClient(services, COMMAND_LINE, id);
        console.log('The client is removed.');
      }),
    );
}
