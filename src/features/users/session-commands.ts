import type { Command } from 'commander';
import { labelOf } from '../../core/users/account.js';
import type { Core } from '../../core/services.js';
import { subcommand, type ConfigFlags } from '../../cli/tools/options.js';
import { printList, type Columns } from '../../cli/tools/print.js';
import { withCore } from '../../cli/with-services.js';

interface Flags extends ConfigFlags {
  session?: string;
  json?: boolean;
}

const USER = ['<user>', 'a username, e-mail address, phone number or id'] as const;

export function sessionsCommand(program: Command): void {
  const sessions = program
    .command('sessions')
    .description("see and end users' sessions, also while the gateway runs");

  subcommand(sessions, 'list', "list a user's sessions, the newest first")
    .argument(...USER)
    .option('--json', 'print them as a JSON array')
    .action((user: string, flags: Flags) => withCore(flags, (core) => list(core, user, flags)));

  subcommand(sessions, 'revoke', "end a user's sessions")
    .argument(...USER)
    .option('--session <id>', 'end only this one')
    .action((user: string, flags: Flags) => withCore(flags, (core) => revoke(core, user, flags)));
}

async function list(core: Core, user: string, { json }: Flags): Promise<void> {
  const { accountNamed } = await import('../../core/users/find-account.js');
  const { listUserSessions } = await import('./user-sessions.js');
  const sessions = await listUserSessions(core, 'command-line', (await accountNamed(core, user)).id);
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

async function revoke(core: Core, user: string, { session }: Flags): Promise<void> {
  const { accountNamed } = await import('../../core/users/find-account.js');
  const { revokeUserSessions } = await import('./user-sessions.js');
  const account = await accountNamed(core, user);
  await revokeUserSessions(core, 'command-line', account.id, session);
  console.log(`Ended ${session === undefined ? 'every session' : 'that session'} of ${labelOf(account)}.`);
}
