import { beginTotp, confirmTotp, removeOwnTotp, renewRecoveryCodes, totpStatus } from './enrolment.js';
import type { NextPage, PageCall, SignedInCall } from '../../ui/page-call.js';
import { signedInPage } from '../../ui/page.js';
import { postedCode } from '../../ui/components/factor-forms.js';
import { CodeField, Form, Submit } from '../../ui/components/form.js';
import { Card } from '../../ui/components/layout.js';
import { Action, Badge, Confirm, Copyable, Row } from '../../ui/components/parts.js';
import { count } from '../../ui/components/words.js';
import { QrCode } from './qr-code.js';
import { notices } from './notices.js';

export async function totpRows(call: SignedInCall) {
  const { enabled, recoveryCodesLeft } = await totpStatus(call.services, call.principal);
  return (
    <>
      <Row
        title={<>Authenticator app {enabled ? <Badge tone="good">On</Badge> : <Badge>Off</Badge>}</>}
        lead="A code from your phone, as a second step."
      >
        {enabled ? (
          <Action href={call.url('/account/totp/remove')} label="Remove" of="the authenticator app" danger />
        ) : (
          <Action href={call.url('/account/totp')} label="Set up" of="an authenticator app" />
        )}
      </Row>
      {enabled && (
        <Row
          title="Recovery codes"
          lead={`${count(recoveryCodesLeft, 'code')} left, for when you lose the app.`}
        >
          <Action href={call.url('/account/recovery-codes')} label="Replace" of="the recovery codes" />
        </Row>
      )}
    </>
  );
}

const showRecoveryCodes = (codes: string[]): NextPage => ({
  path: '/account/recovery-codes/show',
  fields: { codes },
  view: recoveryCodesView,
});

function recoveryCodesView(call: PageCall) {
  const codes = call.list('codes');
  const onward = call.next ?? call.url('/account');
  if (codes.length === 0) {
    return (
      <Card
        title="Your recovery codes are not shown again"
        lead="The codes that you were shown still work. If you did not save them, replace them."
      >
        <a class="button primary" href={onward}>
          Continue
        </a>
        <a class="button" href={call.url('/account/recovery-codes', { next: call.next })}>
          Replace the codes
        </a>
      </Card>
    );
  }
  return (
    <Card
      title="Save your recovery codes"
      lead="If you lose your phone, each of these stands in for the app once. They are not shown again."
    >
      <Copyable once id="recovery-codes" text={codes.join('\n')} label="Copy the codes" />
      <a class="button primary" href={onward}>
        I have saved them
      </a>
    </Card>
  );
}

export const totpPages = [
  signedInPage({
    path: '/account/totp',
    recentSignIn: true,
    show: (call) => (
      <Card
        title="Set up an authenticator app"
        lead="Each sign-in will then also ask for a code from the app. Any app for six-digit codes will do, and so will most password managers."
      >
        <Form>
          <Submit label="Show the QR code" cancel={call.url('/account')} />
        </Form>
      </Card>
    ),
    // A form, so that the secret is a new one: an earlier one may have been seen by someone else.
    async submit(call) {
      await beginTotp(call.services, call.principal);
      return call.goTo('/account/totp/confirm', { next: call.next });
    },
  }),

  signedInPage({
    path: '/account/totp/confirm',
    async show(call) {
      // Back from the recovery codes leads here.
      if ((await totpStatus(call.services, call.principal)).enabled)
        return call.goTo('/account', { done: notices['totp-on'] });
      // A phone may reload the page while its owner is in the app.
      const { secret, uri } = await beginTotp(call.services, call.principal, { resume: true });
      return (
        <Card title="Scan this code" lead="Scan it with the app, then enter the code that the app shows.">
          <QrCode text={uri} label="QR code for an authenticator app" />
          <details>
            <summary>Can’t scan it?</summary>
            <div class="stack">
              <p>
                <a href={uri}>Open an app on this device</a>, or enter this key:
              </p>
              <Copyable id="totp-secret" text={secret.replace(/.{4}(?!$)/g, '$& ')} label="Copy the key" />
            </div>
          </details>
          <Form>
            <CodeField autofocus={call.error !== undefined} />
            <Submit label="Turn on" cancel={call.url('/account')} />
          </Form>
        </Card>
      );
    },
    submit: async (call) =>
      showRecoveryCodes(await confirmTotp(call.services, call.principal, postedCode(call))),
  }),

  signedInPage({
    path: '/account/totp/remove',
    recentSignIn: true,
    show: (call) => (
      <Confirm
        title="Remove the authenticator app?"
        lead="Its codes and your recovery codes stop working."
        label="Remove"
        cancel={call.url('/account')}
      />
    ),
    async submit(call) {
      await removeOwnTotp(call.services, call.principal);
      return call.goTo('/account', { done: notices['totp-removed'] });
    },
  }),

  signedInPage({
    path: '/account/recovery-codes',
    recentSignIn: true,
    show: (call) => (
      <Confirm
        title="Replace your recovery codes?"
        lead="Those that you have now stop working."
        label="Replace"
        cancel={call.url('/account')}
      />
    ),
    submit: async (call) => showRecoveryCodes(await renewRecoveryCodes(call.services, call.principal)),
  }),

  signedInPage({ path: '/account/recovery-codes/show', show: recoveryCodesView }),
];
