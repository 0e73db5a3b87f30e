// A tenant's id may be any text, so it travels in the query or the form.
import { GatewayError } from '../../base/errors.js';
import { parseInput } from '../../core/input.js';
import { holdsNothing } from '../../core/memberships/membership.js';
import { joiningVoidsCredentials } from '../../core/memberships/void-credentials.js';
import { requireSession } from '../../core/policy/principal.js';
import { requireOwnAccount } from '../../core/policy/write-as.js';
import { ROOT_ID } from '../../core/users/account.js';
import { Field, Form, Submit } from '../../ui/components/form.js';
import { Card } from '../../ui/components/layout.js';
import { Action, Badge, Confirm, Panel, Row } from '../../ui/components/parts.js';
import { Roles } from '../../ui/components/profile.js';
import { Shell } from '../../ui/components/shell.js';
import type { Notice } from '../../ui/notices.js';
import { signedInPage } from '../../ui/page.js';
import { nonEmptyText, type SignedInCall } from '../../ui/page-call.js';
import type { Text } from '../../ui/text.js';
import { useView } from '../../ui/view.js';
import { t } from './messages.js';
import { notices } from './notices.js';
import { offersMemberships, offersNewTenants, offersSeveralTenants } from './offered.js';
import {
  createOwnTenant,
  leaveTenant,
  listOwnTenants,
  ownTenantInput,
  switchInput,
  switchTenant,
} from './own-tenants.js';

interface TenantChoice {
  id: string | null;
  name: Text;
  roles: string[];
}

const ownAccount = ({ services, principal }: SignedInCall) =>
  services.database.read((db) => requireOwnAccount(db, principal));

async function listTenantChoices(call: SignedInCall): Promise<TenantChoice[]> {
  const [account, tenants] = await Promise.all([
    ownAccount(call),
    listOwnTenants(call.services, call.principal),
  ]);
  if (account.tenant !== null || tenants.length === 0) return tenants;
  return [{ id: null, name: t('memberships.own.noTenant'), roles: account.roles }, ...tenants];
}

function TenantRows({ call, choices }: { call: SignedInCall; choices: TenantChoice[] }) {
  const { plainText } = useView();
  const current = call.principal.user.tenant;
  if (choices.length === 0) return <p class="muted">{t('memberships.own.empty')}</p>;
  return (
    <ul class="rows">
      {choices.map(({ id, name, roles }) => (
        <Row
          title={
            <>
              <bdi>{name}</bdi> {id === current && <Badge tone="good">{t('memberships.own.current')}</Badge>}
            </>
          }
          lead={roles.length > 0 ? <Roles user={{ roles }} /> : t('memberships.noRoles')}
        >
          {id !== current && (
            <Form to="/account/tenants" hidden={{ id: id ?? '', next: call.next }}>
              <button
                class="button small"
                aria-label={plainText(t('memberships.switch.buttonNamed', { name }))}
              >
                {t('memberships.switch.button')}
              </button>
            </Form>
          )}
          {id !== null && offersSeveralTenants(call.services.config) && (
            <Action
              href={call.url('/account/tenants/leave', { id })}
              label={t('memberships.leave.button')}
              ariaLabel={t('memberships.leave.buttonNamed', { name })}
              danger
            />
          )}
        </Row>
      ))}
    </ul>
  );
}

function NewTenantAction({ call }: { call: SignedInCall }) {
  const { config } = call.services;
  if (!offersNewTenants(config) || !(offersSeveralTenants(config) || holdsNothing(call.principal.user)))
    return null;
  return (
    <Action href={call.url('/account/tenants/new', { next: call.next })} label={t('memberships.new.title')} />
  );
}

export async function ownTenantsPanel(call: SignedInCall) {
  if (!offersMemberships(call.services.config) || call.principal.user.id === ROOT_ID) return null;
  return (
    <Panel
      title={t('memberships.title')}
      lead={t('memberships.own.lead')}
      actions={<NewTenantAction call={call} />}
    >
      <TenantRows call={call} choices={await listTenantChoices(call)} />
    </Panel>
  );
}

const toNextOrAccount = (call: SignedInCall, done: Notice) =>
  call.next === undefined ? call.goTo('/account', { done }) : { location: call.next };

const namedTenantId = (call: SignedInCall) => nonEmptyText(call.query.id) ?? '';

export const ownTenantPages = [
  signedInPage({
    path: '/account/tenants',
    offered: offersMemberships,
    show: async (call) => (
      <Shell narrow title={t('memberships.switch.title')}>
        {await ownTenantsPanel(call)}
      </Shell>
    ),
    async submit(call) {
      const { id } = parseInput(switchInput, { id: call.text('id') ?? null });
      await switchTenant(call.services, call.principal, id);
      return toNextOrAccount(call, notices['tenant-switched']);
    },
  }),

  signedInPage({
    path: '/account/tenants/new',
    offered: offersNewTenants,
    async show(call) {
      const session = { id: requireSession(call.principal).id, provesMailbox: false };
      const voids = joiningVoidsCredentials(await ownAccount(call), { tenant: null, session });
      return (
        <Card
          title={t('memberships.new.title')}
          lead={t(voids ? 'memberships.new.voidsCredentials' : 'memberships.new.lead')}
        >
          <Form hidden={{ next: call.next }}>
            <Field name="name" label={t('field.name')} autocomplete="organization" autofocus required />
            <Submit label={t('memberships.new.submit')} cancel={call.next ?? call.url('/account')} />
          </Form>
        </Card>
      );
    },
    async submit(call) {
      const { services, principal } = call;
      const { id } = await createOwnTenant(
        services,
        principal,
        parseInput(ownTenantInput, call.filled('name')),
      );
      // For a user who held nothing, the new membership is the first, and so is in force already.
      if (!holdsNothing(principal.user)) await switchTenant(services, principal, id);
      return toNextOrAccount(call, notices['tenant-founded']);
    },
  }),

  signedInPage({
    path: '/account/tenants/leave',
    offered: offersSeveralTenants,
    async show(call) {
      const tenant = (await listOwnTenants(call.services, call.principal)).find(
        ({ id }) => id === namedTenantId(call),
      );
      if (!tenant) throw new GatewayError('NOT_FOUND', { message: 'You are not a member of that tenant.' });
      return (
        <Confirm
          title={t('memberships.leave.title', { name: tenant.name })}
          lead={t('memberships.leave.lead')}
          label={t('memberships.leave.button')}
          cancel={call.url('/account')}
        />
      );
    },
    async submit(call) {
      await leaveTenant(call.services, call.principal, namedTenantId(call));
      return call.goTo('/account', { done: notices['tenant-left'] });
    },
  }),
];
