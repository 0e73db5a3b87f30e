import { z } from 'zod';
import { parseInput } from '../../core/input.js';
import { countRecoveryCodes } from '../../core/sign-in/recovery-codes.js';
import { endSessionsOffer, postedEndSessions } from '../../ui/components/factor-forms.js';
import { Field, Form, Submit } from '../../ui/components/form.js';
import { Card } from '../../ui/components/layout.js';
import { Action, Confirm, LastUse, Panel, Row, Time } from '../../ui/components/parts.js';
import { findItemFromPath } from '../../ui/item-from-path.js';
import { sharedNotices } from '../../ui/notices.js';
import { signedInPage } from '../../ui/page.js';
import type { SignedInCall } from '../../ui/page-call.js';
import {
  addPasskey,
  listPasskeys,
  newPasskeyInput,
  passkeyName,
  removePasskey,
  renamePasskey,
  type PasskeyView,
} from './manage.js';
import { t } from './messages.js';
import { notices } from './notices.js';
import { PasskeyForm, postedCredential } from './passkey-form.js';

function Dates({ createdAt, lastUsedAt }: Pick<PasskeyView, 'createdAt' | 'lastUsedAt'>) {
  return (
    <>
      {t('passkeys.panel.added', { time: <Time at={createdAt} seconds /> })} · <LastUse at={lastUsedAt} />
    </>
  );
}

export async function passkeysPanel(call: SignedInCall) {
  const passkeys = await listPasskeys(call.services, call.principal);
  return (
    <Panel
      title={t('passkeys.panel.title')}
      lead={t('passkeys.panel.lead')}
      actions={<Action href={call.url('/account/passkeys/new')} label={t('passkeys.add.title')} />}
    >
      {passkeys.length > 0 && (
        <ul class="rows">
          {passkeys.map(({ id, name, createdAt, lastUsedAt }) => (
            <Row title={name} lead={<Dates {...{ createdAt, lastUsedAt }} />}>
              <Action
                href={call.url(`/account/passkeys/${id}/rename`)}
                label={t('passkeys.rename.button')}
                ariaLabel={t('passkeys.rename.buttonNamed', { name })}
              />
              <Action
                href={call.url(`/account/passkeys/${id}/remove`)}
                label={t('common.remove')}
                ariaLabel={t('passkeys.remove.buttonNamed', { name })}
                danger
              />
            </Row>
          ))}
        </ul>
      )}
    </Panel>
  );
}

const namedPasskey = async (call: SignedInCall) =>
  findItemFromPath(call, await listPasskeys(call.services, call.principal), 'passkey');

export const passkeyPages = [
  signedInPage({
    path: '/account/passkeys/new',
    recentSignIn: true,
    show: (call) => (
      <Card
        title={t('passkeys.add.title')}
        lead={t('passkeys.add.lead')}
        footer={<a href={call.url('/account')}>{t('common.backToAccount')}</a>}
      >
        <PasskeyForm options="/passkeys/options" label={t('passkeys.add.submit')} primary required>
          <Field
            name="name"
            label={t('field.name')}
            placeholder={t('passkeys.add.namePlaceholder')}
            optional
          />
        </PasskeyForm>
      </Card>
    ),
    async submit(call) {
      const input = parseInput(newPasskeyInput, { ...postedCredential(call), ...call.filled('name') });
      await addPasskey(call.services, call.principal, input);
      const { next, services, principal } = call;
      const done = notices['passkey-added'];
      if ((await services.database.read((db) => countRecoveryCodes(db, principal.user.id))) > 0)
        return next ? { location: next } : call.goTo('/account', { done });
      // Someone on their way to an app would not see the account page's offer of recovery codes.
      return next
        ? call.goTo('/account/recovery-codes', { next, done })
        : call.goTo('/account', { done: notices['passkey-added-no-codes'] });
    },
  }),

  signedInPage({
    path: '/account/passkeys/:id/rename',
    show: async (call) => (
      <Card title={t('passkeys.rename.title')}>
        <Form>
          <Field
            name="name"
            label={t('field.name')}
            value={(await namedPasskey(call)).name}
            autofocus
            required
          />
          <Submit label={t('common.save')} cancel={call.url('/account')} />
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
    async show(call) {
      const { name, createdAt, lastUsedAt } = await namedPasskey(call);
      return (
        <Confirm
          title={t('passkeys.remove.title')}
          lead={t('passkeys.remove.lead', { name })}
          label={t('common.remove')}
          cancel={call.url('/account')}
        >
          <p class="muted">
            <Dates {...{ createdAt, lastUsedAt }} />
          </p>
          {await endSessionsOffer(call)}
        </Confirm>
      );
    },
    async submit(call) {
      await removePasskey(call.services, call.principal, call.param('id'), postedEndSessions(call));
      return call.goTo('/account', { done: notices['passkey-removed'] });
    },
  }),
];
