import { readAllPages } from '../../cli/tools/all-pages.js';
import type { Cli } from '../../cli/tools/cli.js';
import { confirm } from '../../cli/tools/confirm.js';
import { ROLE_OPTION, subcommand, USER_ARGUMENT, type ConfigFlags } from '../../cli/tools/options.js';
import { readPassword } from '../../cli/tools/password-prompt.js';
import { printList, type Columns } from '../../cli/tools/print.js';
import type { User } from '../../core/policy/identity.js';
import { COMMAND_LINE } from '../../core/policy/principal.js';
import type { Services } from '../../core/services.js';
import { primaryIdentifier } from '../../core/users/account.js';
import type { Precondition } from '../../core/users/revision.js';
import { toUserChange, withChangeFlags, type ChangeFlags } from './change-flags.js';

interface Flags extends ConfigFlags, ChangeFlags {
  yes?: boolean;
  pin?: boolean;
  passwordStdin?: boolean;
  json?: boolean;
}

type ListFlags = ConfigFlags & { json?: boolean } & Partial<
    Record<'search' | 'tenant' | 'role' | 'status', string>
  >;

const PASSWORD_STDIN = ['--password-stdin', 'read the password from standard input, and do not ask'] as const;
const PIN = ['--pin', 'take what is typed or piped as a PIN, in place of a password'] as const;
const YES = ['--yes', 'do not ask for confirmation'] as const;

export function addUserCommands({ group, withServices, withServicesForReading }: Cli): void {
  const users = group('users', 'manage users, also while the gateway runs');

  subcommand(users, 'add [username]', 'add a user, who needs a username, an e-mail address or a phone')
    .option('--email <address>', 'e-mail address')
    .option('--phone <number>', 'phone number')
    .option('--name <name>', 'name to show')
    .option(...ROLE_OPTION)
    .option('--tenant <id>', 'tenant')
    .option(...PIN)
    .option(...PASSWORD_STDIN)
    .option('--json', 'print the user as JSON')
    .action((username: string | undefined, flags: Flags) =>
      withServices(flags, (services) => add(services, username, flags)),
    );

  subcommand(users, 'list', 'list users')
    .option('--search <words>', 'only those whose names, addresses or attributes hold these words')
    .option('--tenant <id>', "only this tenant's members")
    .option('--role <role>', 'only those who hold this role')
    .option('--status <status>', 'only those who are active, or disabled')
    .option('--json', 'print them as a JSON array')
    .action((flags: ListFlags) => withServicesForReading(flags, (services) => list(services, flags)));

  subcommand(users, 'show', 'show a user, and how they can sign in')
    .argument(...USER_ARGUMENT)
    .option('--json', 'print the user as JSON')
    .action((user: string, flags: Flags) =>
      withServicesForReading(flags, async (services) =>
        (await import('./show-user.js')).showUser(services, user, flags),
      ),
    );

  /** Adds a command that changes one user and then prints `successMessage`. */
  const addUpdateCommand = (
    name: string,
    description: string,
    successMessage: string | ((flags: Flags) => string),
    work: (services: Services, id: string, flags: Flags) => Promise<User>,
  ) =>
    subcommand(users, name, description)
      .argument(...USER_ARGUMENT)
      .option('--json', 'print the user as JSON')
      .action((user: string, flags: Flags) =>
        withServices(flags, async (services) => {
          const { requireAccountByIdentifier } = await import('../../core/users/find-account.js');
          printUser(
            typeof successMessage === 'string' ? successMessage : successMessage(flags),
            await work(services, (await requireAccountByIdentifier(services, user)).id, flags),
            flags,
          );
        }),
      );

  withChangeFlags(addUpdateCommand('set', "change a user's profile, roles or tenant", 'Changed', set)).option(
    ...YES,
  );
  addUpdateCommand(
    'delete',
    'delete a user for good, with their sessions and keys',
    'Deleted',
    remove,
  ).option(...YES);
  addUpdateCommand(
    'passwd',
    "set a user's password, and end their sessions",
    ({ pin }) => (pin ? 'Set the PIN of' : 'Set the password of'),
    async (services, id, flags) => update(services, id, await readSecret(flags)),
  )
    .option(...PIN)
    .option(...PASSWORD_STDIN);
  addUpdateCommand(
    'disable',
    'keep a user out, and end their sessions and keys',
    'Disabled',
    (services, id) => update(services, id, { disabled: true }),
  );
  addUpdateCommand('enable', 'let a disabled user sign in again', 'Enabled', (services, id) =>
    update(services, id, { disabled: false }),
  );
  addUpdateCommand(
    'reset-factors',
    "remove a user's second factors, and end their sessions",
    'Removed the second factors of',
    async (services, id) => {
      await (await import('./user-factors.js')).resetUserFactors(services, COMMAND_LINE, id);
      return (await import('../../core/users/find-users.js')).getUser(services, COMMAND_LINE, id);
    },
  );
}

async function readSecret({ pin, passwordStdin }: Flags) {
  const secret = await readPassword(passwordStdin, pin ? 'PIN' : 'password');
  return pin ? { pin: secret } : { password: secret };
}

function printUser(successMessage: string, user: User, { json }: Flags): void {
  console.log(json ? JSON.stringify(user) : `${successMessage} ${primaryIdentifier(user)} (${user.id}).`);
}

async function add(services: Services, username: string | undefined, flags: Flags): Promise<void> {
  const { createUser } = await import('../../core/users/create-user.js');
  const { parseInput } = await import('../../core/input.js');
  const { userInput } = await import('../../core/users/user-input.js');
  const { email, phone, name, tenant, role: roles } = flags;
  const input = parseInput(userInput, {
    username,
    email,
    phone,
    name,
    tenant,
    roles,
    ...(await readSecret(flags)),
  });
  printUser('Added', await createUser(services, COMMAND_LINE, input), flags);
}

async function set(services: Services, id: string, flags: Flags): Promise<User> {
  const { getUser } = await import('../../core/users/find-users.js');
  const { computeRevision } = await import('../../core/users/revision.js');
  const user = await getUser(services, COMMAND_LINE, id);
  const change = toUserChange(flags, user);
  if (change.tenant === null && user.tenant !== null && user.permissions.length > 0 && !flags.yes) {
    await confirm(`With no tenant, the permissions of ${primaryIdentifier(user)} reach every tenant. Go on?`);
  }
  // The new roles and attributes are computed from these, so a change that someone makes meanwhile is a conflict.
  const after = await update(services, id, change, { revisions: [computeRevision(user)] });
  const { warnOfMappedRoles } = await import('../../cli/tools/mapped-roles.js');
  if (after.roles.join() !== user.roles.join()) await warnOfMappedRoles(services, after);
  return after;
}

async function remove(services: Services, id: string, { yes }: Flags): Promise<User> {
  const { getUser } = await import('../../core/users/find-users.js');
  const { deleteUser } = await import('../../core/users/delete-user.js');
  const user = await getUser(services, COMMAND_LINE, id);
  if (!yes) await confirm(`Delete ${primaryIdentifier(user)} (${id}) for good?`);
  return deleteUser(services, COMMAND_LINE, id);
}

async function update(
  services: Services,
  id: string,
  change: object,
  precondition?: Precondition,
): Promise<User> {
  const { parseInput } = await import('../../core/input.js');
  const { updateUser, userChangeInput } = await import('../../core/users/update-user.js');
  return updateUser(services, COMMAND_LINE, id, parseInput(userChangeInput, change), precondition);
}

async function list(services: Services, { search, tenant, role, status, json }: ListFlags): Promise<void> {
  const { parseInput } = await import('../../core/input.js');
  const { listUsers, userQuery } = await import('../../core/users/find-users.js');
  const query = parseInput(userQuery, { search, tenant, role, status });
  const users = await readAllPages(({ page, pageSize }) =>
    listUsers(services, COMMAND_LINE, { ...query, page, pageSize }),
  );
  const columns: Columns<User> = {
    NUMBER: ({ number }) => number,
    USERNAME: ({ username }) => username,
    EMAIL: ({ email }) => email,
    PHONE: ({ phone }) => phone,
    NAME: ({ name }) => name,
    ROLES: ({ roles }) => roles.join(),
    TENANT: ({ tenant }) => tenant,
    STATE: ({ disabled }) => (disabled ? 'disabled' : 'active'),
    ID: ({ id }) => id,
  };
  printList(users, columns, { json });
}
