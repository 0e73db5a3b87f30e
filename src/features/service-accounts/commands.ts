import { readAllPages } from '../../cli/tools/all-pages.js';
import type { Cli } from '../../cli/tools/cli.js';
import { ROLE_OPTION, subcommand, type ConfigFlags } from '../../cli/tools/options.js';
import { printList, type Columns } from '../../cli/tools/print.js';
import type { User } from '../../core/policy/identity.js';
import { COMMAND_LINE } from '../../core/policy/principal.js';
import type { Services } from '../../core/services.js';

interface Flags extends ConfigFlags {
  role?: string[];
  tenant?: string;
  json?: boolean;
}

const COLUMNS: Columns<User> = {
  NAME: ({ username }) => username,
  ROLES: ({ roles }) => roles.join(),
  TENANT: ({ tenant }) => tenant,
  STATE: ({ disabled }) => (disabled ? 'disabled' : 'active'),
  ID: ({ id }) => id,
};

export function addCommands({ group, withServices, withServicesForReading }: Cli): void {
  const accounts = group('service-accounts', 'manage service accounts and their API keys');

  subcommand(accounts, 'add <name>', 'add a service account, which has no password')
    .option(...ROLE_OPTION)
    .option('--tenant <id>', 'tenant')
    .option('--json', 'print the account as JSON')
    .action((name: string, flags: Flags) => withServices(flags, (services) => add(services, name, flags)));

  subcommand(accounts, 'list', 'list service accounts')
    .option('--json', 'print them as a JSON array')
    .action((flags: Flags) => withServicesForReading(flags, (services) => list(services, flags)));
}

async function add(services: Services, name: string, { role: roles, tenant, json }: Flags): Promise<void> {
  const { parseInput } = await import('../../core/input.js');
  const { createServiceAccount, newServiceAccountInput } = await import('./manage.js');
  const input = parseInput(newServiceAccountInput, { name, roles, tenant });
  const user = await createServiceAccount(services, COMMAND_LINE, input);
  console.log(json ? JSON.stringify(user) : `Added ${input.name} (${user.id}).`);
}

async function list(services: Services, flags: Flags): Promise<void> {
  const { listServiceAccounts } = await import('./manage.js');
  const accounts = await readAllPages((query) => listServiceAccounts(services, COMMAND_LINE, query));
  printList(accounts, COLUMNS, flags);
}
