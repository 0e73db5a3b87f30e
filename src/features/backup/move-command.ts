import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { SetupError } from '../../base/setup-error.js';
import { sourceOf, subcommand, type ConfigFlags } from '../../cli/tools/options.js';

export function moveToPostgresCommand(program: Command): void {
  subcommand(program, 'move-to-postgres', 'copy the accounts and audit log in dataDir to the `database`')
    .option('--json', 'print the number of rows in each table as JSON')
    .action(move);
}

async function move(flags: ConfigFlags & { json?: boolean }): Promise<void> {
  const { loadConfig } = await import('../../config/load.js');
  const { copyToPostgres } = await import('../../storage/sql/copy-to-postgres.js');
  const { embeddedDatabaseFile, openDatabase } = await import('../../storage/sql/database.js');
  const { config } = loadConfig({ ...sourceOf(flags), needsRoutes: false });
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
