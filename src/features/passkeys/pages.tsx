import { z } from 'zod';
import { parseInput } from '../../core/input.js';
import {
  addPasskey,
  listPasskeys,
  newPasskeyInput,
  passkeyName,
  removePasskey,
  renamePasskey,
} from './manage.js';
import type { SignedInCall } from '../../ui/page-call.js';
import { signedInPage } from '../../ui/page.js';
import { Field, Form, Submit } from '../../ui/components/form.js';
import { Card } from '../../ui/components/layout.js';
import { Action, Confirm, LastUse, Panel, Row, Time } from '../../ui/components/parts.js';
import { NO_PASSKEYS_HERE, passkeyAnswer, PasskeyForm } from './passkey-form.js';
import { namedItem } from '../../ui/named-item.js';
import { notices } from './notices.js';
import { sharedNotices } from '../../ui/notices.js';

export async function passkeysPanel(call: SignedInCall) {
  const passkeys = await listPasskeys(call.services, call.principal);
  return (
    <Panel
      title="Passkeys"
      lead="Your fingerprint, face or security key, in place of a password or as a second step."
      actions={<Action href={call.url('/account/passkeys/new')} label="Add a passkey" />}
    >
      {passkeys.length > 0 && (
        <ul class="rows">
          {passkeys.map(({ id, name, createdAt, lastUsedAt }) => (
            <Row
              title={name}
              lead={
                <>
                  Added <Time at={createdAt} /> · <LastUse at={lastUsedAt} />
                </>
              }
            >
              <Action href={call.url(`/account/passkeys/${id}/rename`)} label="Rename" of={name} />
              <Action href={call.url(`/account/passkeys/${id}/remove`)} label="Remove" of={name} danger />
            </Row>
          ))}
        </ul>
      )}
    </Panel>
  );
}

const namedPasskey = async (call: SignedInCall) =>
  namedItem(call, await listPasskeys(call.services, call.principal), 'passkey');

export const passkeyPages = [
  signedInPage({
    path: '/account/passkeys/new',
    recentSignIn: true,
    show: (call) => (
      <Card
        title="Add a passkey"
        lead="From then on, a password alone no longer signs you in."
        footer={<a href={call.url('/account')}>Back to your account</a>}
      >
        <PasskeyForm
          options="/passkeys/options"
          label="Create a passkey"
          primary
          otherwise={NO_PASSKEYS_HERE}
        >
          <Field name="name" label="Name" placeholder="Work laptop" optional />
        </PasskeyForm>
      </Card>
    ),
    async submit(call) {
      const input = parseInput(newPasskeyInput, { ...passkeyAnswer(call), ...call.filled('name') });
      await addPasskey(call.services, call.principal, input);
      return { location: call.next ?? call.goTo('/account', { done: notices['passkey-added'] }).location };
    },
  }),

  signedInPage({
    path: '/account/passkeys/:id/rename',
    show: async (call) => (
      <Card title="Rename this passkey">
        <Form>
          <Field name="name" label="Name" value={(await namedPasskey(call)).name} autofocus required />
          <Submit label="Save" cancel={call.url('/account')} />
        </Form>
      </Card>
    ),
    async submit(call) {
      const { name } = parseInput(z.object({ name: passkeyName }), call.form);
      await renamePasskey(call.services, call.principal, call.param('id'), name);
      return call.goTo('/account', { done: sharedNotices.saved });
    },
  }),

  signedInPage({
    path: '/account/passkeys/:id/remove',
    recentSignIn: true,
    show: async (call) => (
      <Confirm
        title="Remove this passkey?"
        lead={`“${(await namedPasskey(call)).name}” will no longer sign you in.`}
        label="Remove"
        cancel={call.url('/account')}
      />
    ),
    async submit(call) {
      await removePasskey(call.services, call.principal, call.param('id'));
      return call.goTo('/account', { done: notices['passkey-removed'] });
    },
  }),
];
