import { lazyModule } from '../../base/lazy-module.js';
import type { Cli } from '../../cli/tools/cli.js';
import { ROLE_OPTION, subcommand, USER_ARGUMENT } from '../../cli/tools/options.js';
import type * as Actions from './command-actions.js';
import type { Flags } from './command-actions.js';

const loadActions = lazyModule<typeof Actions>('./command-actions.js', import.meta);

const TENANT = ['<tenant>', "the tenant's id"] as const;
const FORCE = ['--force', 'even if that leaves the tenant with no administrator'] as const;
const JSON_LIST = ['--json', 'print them as a JSON array'] as const;

export function addCommands({ group, withServices, withServicesForReading }: Cli): void {
  const members = group('members', "manage tenants' members, also while the gateway runs");

  subcommand(members, 'list', "list a tenant's members, with their roles in it")
    .argument(...TENANT)
    .option(...JSON_LIST)
    .action((tenant: string, flags: Flags) =>
      withServicesForReading(flags, async (services) => (await loadActions()).list(services, tenant, flags)),
    );

  subcommand(members, 'set', "add a user to a tenant, or replace a member's roles")
    .argument(...TENANT)
    .argument(...USER_ARGUMENT)
    .option(...ROLE_OPTION)
    .option(...FORCE)
    .action((tenant: string, user: string, flags: Flags) =>
      withServices(flags, async (services) => (await loadActions()).set(services, tenant, user, flags)),
    );

  subcommand(members, 'remove', 'remove a member from a tenant, and keep their account')
    .argument(...TENANT)
    .argument(...USER_ARGUMENT)
    .option(...FORCE)
    .action((tenant: string, user: string, flags: Flags) =>
      withServices(flags, async (services) => (await loadActions()).remove(services, tenant, user, flags)),
    );

  subcommand(group('users', 'manage users, also while the gateway runs'), 'tenants', "list a user's tenants")
    .argument(...USER_ARGUMENT)
    .option(...JSON_LIST)
    .action((user: string, flags: Flags) =>
      withServicesForReading(flags, async (services) =>
        (await loadActions()).listTenants(services, user, flags),
      ),
    );
}
