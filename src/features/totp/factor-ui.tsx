import { postedCode } from '../../ui/components/factor-forms.js';
import { CodeField, Field, Form, Submit } from '../../ui/components/form.js';
import type { FactorFormProps, SecondFactorUi } from '../../ui/feature-ui.js';
import { useView } from '../../ui/view.js';
import { t } from './messages.js';
import { secondFactorCodeProof } from './proof.js';
import { stepUpWithCode } from './step-up.js';

function AppCodeForm({ to, hidden }: FactorFormProps) {
  return (
    <Form to={to} hidden={hidden}>
      <CodeField label={t('totp.code')} />
      <Submit label={t('common.verify')} />
    </Form>
  );
}

function RecoveryCodeForm({ to, hidden }: FactorFormProps) {
  const { call } = useView();
  return (
    <details open={call?.text('recoveryCode') !== undefined}>
      <summary>{t('totp.recoveryCode.use')}</summary>
      <Form to={to} hidden={hidden}>
        <Field
          name="recoveryCode"
          label={t('totp.recoveryCode.label')}
          hint={t('totp.recoveryCode.hint')}
          required
        />
        <button class="button">{t('totp.recoveryCode.submit')}</button>
      </Form>
    </details>
  );
}

export const totpFactorUi: SecondFactorUi = {
  order: 10,
  kind: 'totp',
  label: t('totp.factor'),
  setUp: { path: '/account/totp', label: t('totp.setUp.title') },
  Form: AppCodeForm,
  RecoveryForm: RecoveryCodeForm,
  isPosted: ({ form }) => (form.code ?? form.recoveryCode) !== undefined,
  signInProof: (call, challenge) => secondFactorCodeProof(call.services, challenge, postedCode(call)),
  stepUp: (call) => stepUpWithCode(call.services, call.principal, postedCode(call)),
};
