import { toIsoDate } from '../../base/clock.js';
import { invalidField } from '../../base/errors.js';
import { parseInput } from '../../core/input.js';
import { createApiKey, listApiKeys, newApiKeyInput, revokeApiKey } from './manage.js';
import { textOf, type PageCall, type SignedInCall } from '../../ui/page-call.js';
import { signedInPage } from '../../ui/page.js';
import { Choices, Field, Form, Select, Submit, type Option } from '../../ui/components/form.js';
import { Card } from '../../ui/components/layout.js';
import { Action, Confirm, Copyable, LastUse, Panel, Row, Time } from '../../ui/components/parts.js';
import { namedItem } from '../../ui/named-item.js';
import { notices } from './notices.js';

const LIFETIMES: Option[] = [
  ['7d', 'In 7 days'],
  ['30d', 'In 30 days'],
  ['90d', 'In 90 days'],
  ['365d', 'In a year'],
  ['', 'Never'],
];

const ACCESS = [
  { value: 'all', label: 'All that you can' },
  { value: 'limited', label: 'Only what you choose' },
];

function newKeyView(call: PageCall) {
  const key = textOf(call.form.key);
  const permissions = call.list('permissions');
  if (key === undefined) {
    return (
      <Card
        title="Your API key is not shown again"
        lead="The key that you were shown still works. If you did not save it, revoke it and create another."
      >
        <a class="button primary" href={call.url('/account')}>
          See your keys
        </a>
      </Card>
    );
  }
  return (
    <Card title="Save your API key" lead="It is not shown again. Send it as a bearer token.">
      <Copyable once id="api-key" text={key} label="Copy the key" />
      <p>
        {permissions.length > 0
          ? `It is limited to ${permissions.join(', ')}.`
          : 'It has all your permissions, including any that you are given later.'}
      </p>
      <a class="button primary" href={call.url('/account')}>
        I have saved it
      </a>
    </Card>
  );
}

export async function apiKeysPanel(call: SignedInCall) {
  const keys = await listApiKeys(call.services, call.principal);
  const now = toIsoDate(call.services.clock.now());
  return (
    <Panel
      title="API keys"
      lead="For scripts and services that act as you."
      actions={<Action href={call.url('/account/api-keys/new')} label="Create a key" />}
    >
      {keys.length > 0 && (
        <ul class="rows">
          {keys.map(({ id, name, permissions, expiresAt, lastUsedAt }) => (
            <Row
              title={name}
              lead={
                <>
                  {permissions === null ? 'All your permissions' : permissions.join(', ') || 'No permissions'}{' '}
                  · {expiresAt === null ? 'Never expires' : expiresAt > now ? 'Expires ' : 'Expired '}
                  {expiresAt && <Time at={expiresAt} />} · <LastUse at={lastUsedAt} />
                </>
              }
            >
              <Action href={call.url(`/account/api-keys/${id}/revoke`)} label="Revoke" of={name} danger />
            </Row>
          ))}
        </ul>
      )}
    </Panel>
  );
}

export const apiKeyPages = [
  signedInPage({
    path: '/account/api-keys/new',
    recentSignIn: true,
    show(call) {
      const permissions = call.principal.user.permissions.map((name) => ({
        value: name,
        label: name,
        hint: call.services.roles.permissions.get(name)?.description,
      }));
      return (
        <Card title="Create an API key" lead="It can do all that you can, unless you limit it.">
          <Form>
            <Field name="name" label="Name" placeholder="Nightly report" autofocus required />
            <Select name="expiresIn" label="Expires" options={LIFETIMES} value="90d" />
            {permissions.length > 0 && (
              <div class="stack key-access">
                <Choices type="radio" name="access" label="It may do" options={ACCESS} chosen={['all']} />
                <Choices name="permissions" label="Allow only" options={permissions} />
              </div>
            )}
            <Submit label="Create key" cancel={call.url('/account')} />
          </Form>
        </Card>
      );
    },
    async submit(call) {
      const chosen = call.list('permissions');
      if (call.text('access') === 'limited' && chosen.length === 0)
        throw invalidField('permissions', 'Tick at least one, or let the key do all that you can.');
      const wanted = { ...call.filled('name', 'expiresIn'), permissions: chosen.length > 0 ? chosen : null };
      const { key, permissions } = await createApiKey(
        call.services,
        call.principal,
        parseInput(newApiKeyInput, wanted),
      );
      return {
        path: '/account/api-keys/show',
        fields: { key, permissions: permissions ?? [] },
        view: newKeyView,
      };
    },
  }),

  signedInPage({ path: '/account/api-keys/show', show: newKeyView }),

  signedInPage({
    path: '/account/api-keys/:id/revoke',
    recentSignIn: true,
    async show(call) {
      const { name } = namedItem(call, await listApiKeys(call.services, call.principal), 'API key');
      return (
        <Confirm
          title="Revoke this API key?"
          lead={`Whatever uses “${name}” is refused at once.`}
          label="Revoke"
          cancel={call.url('/account')}
        />
      );
    },
    async submit(call) {
      await revokeApiKey(call.services, call.principal, call.param('id'));
      return call.goTo('/account', { done: notices['key-revoked'] });
    },
  }),
];
