import type { Cli } from '../../cli/tools/cli.js';
import { withExportFlags, writeExport, type ExportFlags } from '../../cli/tools/export-output.js';
import { repeated, subcommand } from '../../cli/tools/options.js';
import type { ImportFlags } from './import-command.js';

const COLUMNS_HELP = `
Columns: username, email or phone, and any of name, password or passwordHash,
pin or pinHash, roles, tenant, scope, otherMemberships, attributes, id, number,
disabled and serviceAccount.`;

export function addCommands({ group, withServices, withServicesForReading }: Cli): void {
  const users = group('users', 'import and export users');

  subcommand(users, 'import', 'add all the users in a file, or none if any row is bad')
    .argument(
      '<file>',
      'CSV, JSON, htpasswd, or from Authelia, Keycloak, Auth0 or Django; - reads standard input',
    )
    .option('--dry-run', 'check the file, and change nothing')
    .option('--encoding <name>', "the file's encoding, such as windows-1250, if it is not Unicode")
    .option('--skip-column <name>', 'leave a column or field out; repeat it for several', repeated)
    .option(
      '--map-role <from=to>',
      'rename a role or group, or drop it with from=; repeat it for several',
      repeated,
    )
    .option('--json', 'print the result as JSON')
    .addHelpText('after', COLUMNS_HELP)
    .action(async (file: string, flags: ImportFlags) => {
      const { importCommand } = await import('./import-command.js');
      await importCommand(flags.dryRun ? withServicesForReading : withServices, file, flags);
    });

  withExportFlags(
    subcommand(users, 'export', 'write every user, with password hashes, as import reads them'),
  ).action((file: string | undefined, flags: ExportFlags) =>
    withServicesForReading(flags, async (services) => {
      const { exportColumns, exportUsers } = await import('./export-users.js');
      await writeExport(exportUsers(services), await exportColumns(services), file, flags);
    }),
  );
}
