import type { Cli } from '../../cli/tools/cli.js';
import { subcommand, USER_ARGUMENT, type ConfigFlags } from '../../cli/tools/options.js';
import { printList, type Columns } from '../../cli/tools/print.js';
import { COMMAND_LINE } from '../../core/policy/principal.js';
import type { Services } from '../../core/services.js';
import { primaryIdentifier } from '../../core/users/account.js';

interface Flags extends ConfigFlags {
  session?: string;
  json?: boolean;
}

export function addSessionCommands({ group, withServices, withServicesForReading }: Cli): void {
  const sessions = group('sessions', "see and end users' sessions, also while the gateway runs");

  subcommand(sessions, 'list', "list a user's sessions, the newest first")
    .argument(...USER_ARGUMENT)
    .option('--json', 'print them as a JSON array')
    .action((user: string, flags: Flags) =>
      withServicesForReading(flags, (services) => list(services, user, flags)),
    );

  subcommand(sessions, 'revoke', "end a user's sessions")
    .argument(...USER_ARGUMENT)
    .option('--session <id>', 'end only this one')
    .action((user: string, flags: Flags) => withServices(flags, (services) => revoke(services, user, flags)));
}

async function list(services: Services, user: string, { json }: Flags): Promise<void> {
  const { requireAccountByIdentifier } = await import('../../core/users/find-account.js');
  const { listUserSessions } = await import('./user-sessions.js');
  const sessions = await listUserSessions(
    services,
    COMMAND_LINE,
    (await requireAccountByIdentifier(services, user)).id,
  );
  const columns: Columns<(typeof sessions)[number]> = {
    ID: ({ id }) => id,
    'SIGNED IN': ({ createdAt }) => createdAt,
    'LAST USED': ({ lastUsedAt }) => lastUsedAt,
    METHOD: ({ method }) => method,
    ADDRESS: ({ address }) => address,
    DEVICE: ({ device, userAgent }) => device?.name ?? device?.model ?? userAgent,
  };
  printList(sessions, columns, { json });
}

async function revoke(services: Services, user: string, { session }: Flags): Promise<void> {
  const { requireAccountByIdentifier } = await import('../../core/users/find-account.js');
  const { revokeUserSessions } = await import('./user-sessions.js');
  const account = await requireAccountByIdentifier(services, user);
  await revokeUserSessions(services, COMMAND_LINE, account.id, session);
  console.log(
    `Ended ${session === undefined ? 'every session' : 'that session'} of ${primaryIdentifier(account)}.`,
  );
}
