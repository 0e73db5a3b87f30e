import type { Cli } from '../../cli/tools/cli.js';
import { commaSeparated, subcommand, type ConfigFlags } from '../../cli/tools/options.js';
import { printList, type Columns } from '../../cli/tools/print.js';
import { COMMAND_LINE } from '../../core/policy/principal.js';
import type { Services } from '../../core/services.js';
import type { ApiKeyView } from './manage.js';

interface Flags extends ConfigFlags {
  name?: string;
  expiresIn?: string;
  permission?: string[];
  json?: boolean;
}

const ACCOUNT = ['<account>', "the service account's name or id"] as const;

const COLUMNS: Columns<ApiKeyView> = {
  ID: ({ id }) => id,
  NAME: ({ name }) => name,
  PERMISSIONS: ({ permissions }) => permissions?.join() ?? 'all',
  CREATED: ({ createdAt }) => createdAt,
  EXPIRES: ({ expiresAt }) => expiresAt,
  'LAST USED': ({ lastUsedAt }) => lastUsedAt,
};

export function addCommands({ group, withServices, withServicesForReading }: Cli): void {
  const accounts = group('service-accounts', 'manage service accounts and their API keys');

  const withAccount = (
    account: string,
    flags: Flags,
    work: (services: Services, id: string) => Promise<void>,
    open = withServices,
  ) =>
    open(flags, async (services) => {
      const { requireAccountByIdentifier } = await import('../../core/users/find-account.js');
      await work(services, (await requireAccountByIdentifier(services, account)).id);
    });

  subcommand(accounts, 'add-key', 'make an API key, and print it this once')
    .argument(...ACCOUNT)
    .option('--name <name>', 'what the key is for', 'Command line')
    .option('--expires-in <duration>', 'such as 30d (default: never)')
    .option(
      '--permission <name>',
      'limit the key; repeat it, or separate with commas, for several',
      commaSeparated,
    )
    .option('--json', 'print the key with its id and limits, as JSON')
    .action((account: string, flags: Flags) =>
      withAccount(account, flags, (services, id) => addKey(services, id, flags)),
    );

  subcommand(accounts, 'list-keys', "list a service account's API keys")
    .argument(...ACCOUNT)
    .option('--json', 'print them as a JSON array')
    .action((account: string, flags: Flags) =>
      withAccount(
        account,
        flags,
        async (services, id) => {
          const { listServiceKeys } = await import('./service-keys/manage.js');
          printList(await listServiceKeys(services, COMMAND_LINE, id), COLUMNS, flags);
        },
        withServicesForReading,
      ),
    );

  subcommand(accounts, 'revoke-key', "revoke a service account's API key")
    .argument(...ACCOUNT)
    .argument('<id>', "the key's id, from list-keys")
    .action((account: string, keyId: string, flags: Flags) =>
      withAccount(account, flags, async (services, id) => {
        await (await import('./service-keys/manage.js')).revokeServiceKey(services, COMMAND_LINE, id, keyId);
        console.log('Revoked the key.');
      }),
    );
}

async function addKey(services: Services, id: string, flags: Flags): Promise<void> {
  const { parseInput } = await import('../../core/input.js');
  const { newApiKeyInput } = await import('./manage.js');
  const { createServiceKey } = await import('./service-keys/manage.js');
  const { name, expiresIn, permission: permissions, json } = flags;
  const input = parseInput(newApiKeyInput, { name, expiresIn, permissions });
  const created = await createServiceKey(services, COMMAND_LINE, id, input);
  // The key is alone on standard output, so that a script can capture it.
  console.log(json ? JSON.stringify(created) : created.key);
}
