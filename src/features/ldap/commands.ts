import { SetupError } from '../../base/setup-error.js';
import type { Cli } from '../../cli/tools/cli.js';
import { subcommand, type ConfigFlags } from '../../cli/tools/options.js';
import { printList } from '../../cli/tools/print.js';
import type { DirectoryReport } from './diagnose.js';

export function addCommands({ group, withServicesForReading }: Cli): void {
  const directories = group('directories', 'try LDAP and Active Directory settings');
  subcommand(directories, 'test', "ask each directory's servers, and show what a user would get")
    .argument('[user]', 'a name as typed at sign-in')
    .option('--json', 'print the result as JSON')
    .action((user: string | undefined, flags: ConfigFlags & { json?: boolean }) =>
      withServicesForReading(flags, async (services) => {
        const { diagnoseDirectories } = await import('./diagnose.js');
        const reports = await diagnoseDirectories(services, user?.trim());
        if (reports.length === 0) throw new SetupError('The config has no `directories`.');
        if (flags.json) console.log(JSON.stringify(reports));
        else printReports(reports);
        if (reports.some(({ servers }) => servers.some(({ problem }) => problem))) process.exitCode = 1;
      }),
    );
}

function printReports(reports: DirectoryReport[]): void {
  printList(
    reports.flatMap(({ name, servers }) => servers.map((server) => ({ name, ...server }))),
    { DIRECTORY: ({ name }) => name, SERVER: ({ url }) => url, STATE: ({ problem }) => problem ?? 'working' },
    {},
  );
  for (const { name, missingGroups, entries } of reports) {
    for (const group of missingGroups) console.log(`\n${name} has no group ${JSON.stringify(group)}.`);
    if (entries?.length === 0) console.log(`\n${name} has no entry with this name.`);
    for (const entry of entries ?? []) {
      console.log();
      const columns = {
        [name]: ([field]: [string, unknown]) => field,
        VALUE: ([, value]: [string, unknown]) => [value].flat().join(', '),
      };
      printList(Object.entries(entry), columns, {});
    }
  }
}
