import type { Cli } from '../../cli/tools/cli.js';
import { subcommand, type ConfigFlags } from '../../cli/tools/options.js';
import { printList } from '../../cli/tools/print.js';
import { COMMAND_LINE } from '../../core/policy/principal.js';

export function addCommands({ group, withServicesForReading }: Cli): void {
  const certificates = group('certificates', 'see the certificates for https');

  subcommand(certificates, 'list', 'list the certificates, with their expiry and why an order failed')
    .option('--json', 'print the result as JSON')
    .action((flags: ConfigFlags & { json?: boolean }) =>
      withServicesForReading(flags, async (services) => {
        const { listCertificates } = await import('./list.js');
        printList(
          await listCertificates(services, COMMAND_LINE),
          {
            HOSTS: ({ hosts }) => hosts.join(','),
            STATE: ({ state }) => state,
            EXPIRES: ({ expiresAt }) => expiresAt,
            'NEXT ORDER': ({ nextOrderAt }) => nextOrderAt,
            PROBLEM: ({ problem }) => problem,
          },
          flags,
        );
      }),
    );
}
