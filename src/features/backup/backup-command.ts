import { statSync } from 'node:fs';
import { join } from 'node:path';
import { systemClock } from '../../base/clock.js';
import { errorMessage } from '../../base/setup-error.js';
import type { Cli } from '../../cli/tools/cli.js';
import { subcommand, type ConfigFlags } from '../../cli/tools/options.js';

const RESTORE_HELP = `
To restore, stop the gateway, and:
  SQLite      delete gatehouse.db* and sessions.db* from the data folder, and copy
              the file there as gatehouse.db
  PostgreSQL  run psql --single-transaction -v ON_ERROR_STOP=1 -f FILE on an empty database
Everyone then signs in again. The file holds neither the secret nor the root key.`;

export function addBackupCommand({ program, loadConfig }: Cli): void {
  subcommand(program, 'backup', 'copy accounts and the audit log to a file, also while the gateway runs')
    .argument('<file>', 'the file to write: a SQLite database, or an SQL script for PostgreSQL')
    .option('--force', 'replace the file if it exists')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', RESTORE_HELP)
    .action(async (file: string, flags: ConfigFlags & { force?: boolean; json?: boolean }) => {
      const { backUp, recordBackup } = await import('./back-up.js');
      const config = await loadConfig(flags);
      await backUp(config, file, flags);
      await recordBackup(config, systemClock).catch((error: unknown) => {
        console.error(`The backup is whole, but it is not in the audit log: ${errorMessage(error)}`);
      });

      const { size: bytes } = statSync(file);
      if (flags.json) return console.log(JSON.stringify({ file, bytes }));
      console.log(`Backed up to ${file} (${bytes.toLocaleString('en')} bytes).`);
      if (config.secrets.length === 0) {
        console.log(`It holds no keys: keep a copy of ${join(config.dataDir, 'secret')} apart from it.`);
      }
    });
}
