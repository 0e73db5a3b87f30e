import type { Cli } from '../../cli/tools/cli.js';
import { withExportFlags, writeExport, type ExportFlags } from '../../cli/tools/export-output.js';
import { subcommand } from '../../cli/tools/options.js';
import { COMMAND_LINE } from '../../core/policy/principal.js';

export function addCommands({ group, withServicesForReading }: Cli): void {
  const audit = group('audit', 'read the audit log, also while the gateway runs');

  withExportFlags(subcommand(audit, 'export', 'write events as CSV or JSON, the newest first'))
    .option('--search <words>', 'words in the description, type, names, e-mail addresses or IP address')
    .option('--type <type>', 'an event type such as login_failed, or several with commas between')
    .option('--actor-id <id>', 'the user who acted')
    .option('--target-id <id>', 'the user who was acted on')
    .option('--from <date>', 'the first day or time, such as 2026-03-01 (UTC unless it has an offset)')
    .option('--to <date>', 'the last day or time, included')
    .action((file: string | undefined, flags: ExportFlags) =>
      withServicesForReading(flags, async (services) => {
        const { AUDIT_COLUMNS } = await import('./csv-columns.js');
        const { auditFilterInput } = await import('./filter.js');
        const { parseInput } = await import('../../core/input.js');
        const { exportAudit } = await import('./read.js');
        const events = exportAudit(services, COMMAND_LINE, parseInput(auditFilterInput, flags));
        await writeExport(events, AUDIT_COLUMNS, file, flags);
      }),
    );
}
