import { existsSync } from 'node:fs';
import { SetupError } from '../../base/setup-error.js';
import type { Cli } from '../../cli/tools/cli.js';
import { subcommand, type ConfigFlags } from '../../cli/tools/options.js';
import type { Config } from '../../config/config.js';

export function addMoveCommand({ program, loadConfig }: Cli): void {
  subcommand(program, 'move-to-postgres', 'copy the accounts and audit log in dataDir to the `database`')
    .option('--json', 'print the number of rows in each table as JSON')
    .action(async (flags: ConfigFlags & { json?: boolean }) => move(await loadConfig(flags), flags));
}

async function move(config: Config, flags: { json?: boolean }): Promise<void> {
  const { copyToPostgres } = await import('../../storage/sql/copy-to-postgres.js');
  const { embeddedDatabaseFile, openDatabase } = await import('../../storage/sql/database.js');
  if (config.database === undefined) {
    throw new SetupError(
      'There is nowhere to move to. Set `database` or GATEHOUSE_DATABASE to a PostgreSQL URL.',
    );
  }
  const file = embeddedDatabaseFile(config.dataDir);
  if (!existsSync(file)) {
    throw new SetupError(`There is no database at ${file}. Set dataDir or GATEHOUSE_DATA_DIR to its folder.`);
  }

  const source = await openDatabase({ dataDir: config.dataDir });
  const counts = await openDatabase(config)
    .then((target) => copyToPostgres(source, target).finally(() => target.close()))
    .finally(() => source.close());
  console.log(
    flags.json
      ? JSON.stringify(counts)
      : `Copied everything to PostgreSQL (users: ${counts.users ?? 0}, audit events: ${counts.audit_events ?? 0}).\n` +
          `Start the gateway with this config. ${file} is no longer used, and is left in place.`,
  );
}
