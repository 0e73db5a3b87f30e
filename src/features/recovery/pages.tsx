import { MINUTE } from '../../base/clock.js';
import { isGatewayError } from '../../base/errors.js';
import { parseInput } from '../../core/input.js';
import { CODE_LIFETIME, MAX_CODE_TRIES } from '../../core/sign-in/mailed-codes.js';
import { CodeField, Field, Form, NewPasswordField, Submit } from '../../ui/components/form.js';
import { Card } from '../../ui/components/layout.js';
import type { Page } from '../../ui/page.js';
import { nonEmptyText, type PageCall } from '../../ui/page-call.js';
import { backToSignInLink } from '../../ui/sign-in.js';
import { linkTo } from '../../ui/text.js';
import { t } from './messages.js';
import { notices } from './notices.js';
import { forgotInput, requestResetCode, resetInput, resetPassword } from './reset.js';

function EmailField({ autofocus = false }) {
  return (
    <Field
      name="email"
      label={t('field.email')}
      inputmode="email"
      autocomplete="username"
      autofocus={autofocus}
      required
    />
  );
}

/** The form counts its own wrong tries, since the stored count would tell whether the address has an account. */
const countWrongTries = (call: PageCall) => Number(nonEmptyText(call.form.wrongTries)) || 0;

function resetView(call: PageCall) {
  const { next, carriedQuery } = call;
  const email = nonEmptyText(call.form.email);
  const query = { joinToken: carriedQuery.joinToken };
  const resend = (primary: boolean) => (
    <Form to="/forgot-password" query={query} hidden={{ next, email, resend: '1' }}>
      <button class={primary ? 'button primary' : 'button'}>{t('common.sendNewCode')}</button>
    </Form>
  );
  if (countWrongTries(call) >= MAX_CODE_TRIES) {
    return (
      <Card title={t('mailedCode.needNew')} lead={t('mailedCode.usedUp')} footer={backToSignInLink(call)}>
        {resend(true)}
      </Card>
    );
  }
  return (
    <Card
      title={t('recovery.reset.title')}
      lead={t('recovery.reset.lead', { minutes: CODE_LIFETIME / MINUTE })}
      footer={
        email === undefined
          ? t('recovery.reset.noMail', { link: linkTo(call.url('/forgot-password', carriedQuery)) })
          : backToSignInLink(call)
      }
    >
      <Form to="/reset-password" query={query} hidden={{ next, wrongTries: String(countWrongTries(call)) }}>
        <EmailField />
        <CodeField />
        <NewPasswordField />
        <Submit label={t('common.changePassword')} />
      </Form>
      {email !== undefined && resend(false)}
    </Card>
  );
}

export const recoveryPages: Page[] = [
  {
    path: '/forgot-password',
    show: (call) => (
      <Card
        title={t('recovery.forgot.title')}
        lead={t('recovery.forgot.lead')}
        footer={backToSignInLink(call)}
      >
        <Form
          to="/forgot-password"
          query={{ joinToken: call.carriedQuery.joinToken }}
          hidden={{ next: call.next }}
        >
          <EmailField autofocus />
          <Submit label={t('recovery.forgot.submit')} />
        </Form>
      </Card>
    ),
    async submit(call) {
      const { email } = parseInput(forgotInput, call.form);
      await requestResetCode(call.services, email, call.context.client);
      const done = call.text('resend') ? notices['code-requested'] : undefined;
      return { path: '/reset-password', fields: { email }, done, view: resetView };
    },
  },
  {
    path: '/reset-password',
    show: resetView,
    reloadable: ['email', 'wrongTries', 'next'],
    async submit(call) {
      const input = parseInput(resetInput, call.form);
      const { revoked } = await resetPassword(call.services, input, call.context.client).catch(
        (error: unknown) => {
          if (isGatewayError(error, 'INVALID_CODE')) call.form.wrongTries = String(countWrongTries(call) + 1);
          throw error;
        },
      );
      const revokedType = call.slots.credentialTypes.find(({ name }) => (revoked[name] ?? 0) > 0);
      const done = revokedType?.resetNotice ?? notices['password-reset'];
      return call.goTo('/sign-in', { ...call.carriedQuery, done });
    },
  },
];
