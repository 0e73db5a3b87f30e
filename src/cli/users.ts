import type { Command } from 'commander';
import { subcommand, type ConfigFlags } from './options.js';
import { readPassword } from './password-prompt.js';
import { addImportExport } from './users-transfer.js';
import { withCore } from './with-core.js';

interface AddFlags extends ConfigFlags {
  email?: string;
  phone?: string;
  name?: string;
  role?: string[];
  tenant?: string;
  passwordStdin?: boolean;
  json?: boolean;
}

const collect = (value: string, earlier: string[] = []) => [...earlier, ...value.split(',')];

export function usersCommand(program: Command): void {
  const users = program.command('users').description('manage users, also while the gateway runs');

  subcommand(users, 'add [username]', 'add a user, who needs a username, an e-mail address or a phone')
    .option('--email <address>', 'e-mail address')
    .option('--phone <number>', 'phone number')
    .option('--name <name>', 'name to show')
    .option('--role <role>', 'a role; repeat it, or separate with commas, for several', collect)
    .option('--tenant <id>', 'tenant')
    .option('--password-stdin', 'read the password from standard input, and do not ask')
    .option('--json', 'print the user as JSON')
    .action((username: string | undefined, flags: AddFlags) =>
      withCore(flags, async (core) => {
        const { createUser } = await import('../flows/create-user.js');
        const { userInput } = await import('../flows/user-input.js');
        const { parseInput } = await import('../flows/input.js');
        const { email, phone, name, tenant, role: roles } = flags;
        const password = await readPassword(flags.passwordStdin);
        const input = parseInput(userInput, { username, email, phone, name, tenant, roles, password });
        const user = await createUser(core, 'command-line', input);
        console.log(
          flags.json
            ? JSON.stringify(user)
            : `Added ${user.username ?? user.email ?? user.phone ?? ''} (${user.id}).`,
        );
      }),
    );

  addImportExport(users);
}
