import { z } from 'zod';
import { fields } from '../../core/users/fields.js';
import { parseInput } from '../../core/input.js';
import type { PageCall } from '../page-call.js';
import { useView } from '../view.js';
import { CodeField, Field, Form, Submit, type HiddenFields } from './form.js';
import { NO_PASSKEYS_HERE, PasskeyForm } from '../../features/passkeys/passkey-form.js';

interface FactorFormsProps {
  factors: readonly string[];
  to: string;
  hidden: HiddenFields;
  passkeyOptions: '/passkeys/login/options' | '/passkeys/prove/options';
}

/** Each way in which the user can prove a second factor. */
export function FactorForms({ factors, to, hidden, passkeyOptions }: FactorFormsProps) {
  const { call } = useView();
  const hasApp = factors.includes('totp');
  return (
    <>
      {hasApp && (
        <Form to={to} hidden={hidden}>
          <CodeField label="Code from your authenticator app" />
          <Submit label="Verify" />
        </Form>
      )}
      {factors.includes('passkey') && (
        <PasskeyForm
          {...{ to, hidden }}
          options={passkeyOptions}
          label="Use a passkey"
          primary={!hasApp}
          otherwise={!hasApp && NO_PASSKEYS_HERE}
        />
      )}
      {hasApp && (
        <details open={call?.text('recoveryCode') !== undefined}>
          <summary>Use a recovery code</summary>
          <Form to={to} hidden={hidden}>
            <Field name="recoveryCode" label="Recovery code" hint="Each of them works once." required />
            <button class="button">Use this code</button>
          </Form>
        </details>
      )}
    </>
  );
}

export function postedCode(call: PageCall): string {
  const code = call.text('code') ?? call.text('recoveryCode');
  return parseInput(z.object({ code: fields.code }), { code }).code;
}
