import { SetupError } from '../../base/setup-error.js';
import type { Cli } from '../../cli/tools/cli.js';
import { subcommand, type ConfigFlags } from '../../cli/tools/options.js';
import { printList, type Columns } from '../../cli/tools/print.js';
import { parseInput } from '../../core/input.js';
import { MAX_PAGE_SIZE } from '../../core/paging.js';
import { COMMAND_LINE } from '../../core/policy/principal.js';
import type { Delivery, WebhookSummary } from './read.js';

type ListFlags = ConfigFlags & { json?: boolean };
type DeliveryFlags = ListFlags & { state?: string; search?: string; page?: string };

const WEBHOOK_COLUMNS: Columns<WebhookSummary> = {
  NAME: ({ name }) => name,
  URL: ({ url }) => url,
  PENDING: ({ pending }) => pending,
  DELIVERED: ({ delivered }) => delivered,
  FAILED: ({ failed }) => failed,
};

const DELIVERY_COLUMNS: Columns<Delivery> = {
  ID: ({ id }) => id,
  TIME: ({ createdAt }) => createdAt,
  WEBHOOK: ({ webhook }) => webhook,
  EVENT: ({ type }) => type,
  STATE: ({ state }) => state,
  ATTEMPTS: ({ attempts }) => attempts,
  ERROR: ({ error }) => error,
};

export function addCommands({ group, withServices, withServicesForReading }: Cli): void {
  const webhooks = group('webhooks', 'see webhook deliveries, and send them again');

  subcommand(webhooks, 'list', 'list the webhooks, and count their deliveries')
    .option('--json', 'print the result as JSON')
    .action((flags: ListFlags) =>
      withServicesForReading(flags, async (services) => {
        const { listWebhooks } = await import('./read.js');
        printList(await listWebhooks(services, COMMAND_LINE), WEBHOOK_COLUMNS, flags);
      }),
    );

  subcommand(webhooks, 'deliveries', `list the newest ${MAX_PAGE_SIZE} deliveries`)
    .argument('[name]', 'only those of this webhook')
    .option('--state <state>', 'pending, delivered or failed')
    .option('--search <text>', "an event type, or a delivery's or user's id")
    .option('--page <number>', 'list older ones')
    .option('--json', 'print the result as JSON, with the bodies')
    .action((webhook: string | undefined, flags: DeliveryFlags) =>
      withServicesForReading(flags, async (services) => {
        const { deliveryQuery, listDeliveries, requireWebhook } = await import('./read.js');
        if (webhook !== undefined) requireWebhook(services, webhook);
        const { state, search, page } = flags;
        const query = parseInput(deliveryQuery, { webhook, state, search, page, pageSize: MAX_PAGE_SIZE });
        printList((await listDeliveries(services, COMMAND_LINE, query)).items, DELIVERY_COLUMNS, flags);
      }),
    );

  subcommand(webhooks, 'resend <id>', 'have the gateway send a delivery again').action(
    (id: string, flags: ConfigFlags) =>
      withServices(flags, async (services) => {
        const { resendDelivery } = await import('./resend.js');
        console.log(`Queued ${id} for ${(await resendDelivery(services, COMMAND_LINE, id)).webhook}.`);
      }),
  );

  subcommand(webhooks, 'resend-all <name>', "resend a webhook's failed and pending deliveries").action(
    (name: string, flags: ConfigFlags) =>
      withServices(flags, async (services) => {
        const { resendUndelivered } = await import('./resend.js');
        console.log(`Queued ${await resendUndelivered(services, COMMAND_LINE, name)} for ${name}.`);
      }),
  );

  subcommand(webhooks, 'test <name>', 'post a signed webhook_test event, and show the answer').action(
    (name: string, flags: ConfigFlags) =>
      withServices(flags, async (services) => {
        const { status, error } = await (await import('./send-test.js')).sendTest(services, name);
        if (error !== null) throw new SetupError(`${name} did not take the test event: ${error}.`);
        console.log(`${name} answered ${String(status)}.`);
      }),
  );
}
