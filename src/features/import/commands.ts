import { buffer } from 'node:stream/consumers';
import { decodeText, readTextFile } from '../../base/text-file.js';
import type { Cli } from '../../cli/tools/cli.js';
import { withExportFlags, writeExport, type ExportFlags } from '../../cli/tools/export-output.js';
import { subcommand, type ConfigFlags } from '../../cli/tools/options.js';
import type { Progress } from './import-users.js';
import { USER_COLUMNS } from './user-files/columns.js';

const COLUMNS_HELP = `
Columns: username, email or phone, and any of name, password or passwordHash (bcrypt),
pin or pinHash, roles, tenant, scope, attributes, id, number and disabled.`;

export function addCommands({ group, withServices }: Cli): void {
  const users = group('users', 'import and export users');

  subcommand(users, 'import', 'add all the users in a file, or none if any row is bad')
    .argument('<file>', 'CSV, JSON or htpasswd; - reads standard input')
    .option('--dry-run', 'check the file, and change nothing')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', COLUMNS_HELP)
    .action(async (file: string, flags: ConfigFlags & { dryRun?: boolean; json?: boolean }) => {
      const { readUserFile } = await import('./user-files/read.js');
      const { importUsers } = await import('./import-users.js');
      const name = file === '-' ? 'standard input' : file;
      const text = file === '-' ? decodeText(await buffer(process.stdin), name) : readTextFile(file);
      const rows = readUserFile(text, name);
      const { dryRun = false } = flags;
      await withServices(flags, (services) =>
        importUsers(services, rows, { dryRun, onProgress: progressReporter() }),
      );

      const count = `${rows.length} ${rows.length === 1 ? 'user' : 'users'}`;
      const summary = dryRun ? `Would import ${count}. Nothing was changed.` : `Imported ${count}.`;
      console.log(flags.json ? JSON.stringify({ users: rows.length, dryRun }) : summary);
    });

  withExportFlags(
    subcommand(users, 'export', 'write every user, with password hashes, as import reads them'),
  ).action((file: string | undefined, flags: ExportFlags) =>
    withServices(flags, async (services) => {
      const { exportUsers } = await import('./export-users.js');
      await writeExport(exportUsers(services), USER_COLUMNS, file, flags);
    }),
  );
}

/** On a terminal, each stage has one line that is updated in place. Other output gets a new line every second. */
function progressReporter(): Progress {
  const { isTTY } = process.stderr;
  let shownAt = performance.now();
  return (stage, done, total) => {
    if (done < total && performance.now() - shownAt < (isTTY ? 100 : 1000)) return;
    shownAt = performance.now();
    const line = `${stage}: ${done} of ${total}`;
    process.stderr.write(isTTY ? `\r${line}${done < total ? '' : '\n'}` : `${line}\n`);
  };
}
