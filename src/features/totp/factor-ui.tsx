import { postedCode } from '../../ui/components/factor-forms.js';
import { CodeField, Field, Form, Submit } from '../../ui/components/form.js';
import type { FactorFormProps, SecondFactorUi } from '../../ui/feature-ui.js';
import { useView } from '../../ui/view.js';
import { secondFactorCodeProof } from './proof.js';
import { stepUpWithCode } from './step-up.js';

function AppCodeForm({ to, hidden }: FactorFormProps) {
  return (
    <Form to={to} hidden={hidden}>
      <CodeField label="Code from your authenticator app" />
      <Submit label="Verify" />
    </Form>
  );
}

function RecoveryCodeForm({ to, hidden }: FactorFormProps) {
  const { call } = useView();
  return (
    <details open={call?.text('recoveryCode') !== undefined}>
      <summary>Use a recovery code</summary>
      <Form to={to} hidden={hidden}>
        <Field name="recoveryCode" label="Recovery code" hint="Each of them works once." required />
        <button class="button">Use this code</button>
      </Form>
    </details>
  );
}

export const totpFactorUi: SecondFactorUi = {
  order: 10,
  kind: 'totp',
  label: 'Authenticator app',
  setUp: { path: '/account/totp', label: 'Set up an authenticator app' },
  Form: AppCodeForm,
  RecoveryForm: RecoveryCodeForm,
  isPosted: ({ form }) => (form.code ?? form.recoveryCode) !== undefined,
  signInProof: (call, challenge) => secondFactorCodeProof(call.services, challenge, postedCode(call)),
  stepUp: (call) => stepUpWithCode(call.services, call.principal, postedCode(call)),
};
