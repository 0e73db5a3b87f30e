import { parseInput } from '../../core/input.js';
import { primaryIdentifier } from '../../core/users/account.js';
import { Field, Form, NewPasswordField, Submit } from '../../ui/components/form.js';
import { Card } from '../../ui/components/layout.js';
import { signedInPage } from '../../ui/page.js';
import { changePassword, passwordChangeInput } from './change-password.js';
import { t } from './messages.js';
import { notices } from './notices.js';

export const passwordPage = signedInPage({
  path: '/account/password',
  show: (call) => (
    <Card title={t('account.password.title')} lead={t('account.password.lead')}>
      <Form>
        {/* This field tells a password manager which entry to change. */}
        <input hidden type="text" autocomplete="username" value={primaryIdentifier(call.principal.user)} />
        <Field
          name="currentPassword"
          label={t('field.currentPassword')}
          type="password"
          autocomplete="current-password"
          autofocus
          required
        />
        <NewPasswordField />
        <Submit label={t('common.changePassword')} cancel={call.url('/account')} />
      </Form>
    </Card>
  ),
  async submit(call) {
    await changePassword(call.services, call.principal, parseInput(passwordChangeInput, call.form));
    return call.goTo('/account', { done: notices['password-changed'] });
  },
});
