import type { ComponentChildren } from 'preact';
import { z } from 'zod';
import { invalidField } from '../../base/errors.js';
import { credentialInput } from './webauthn.js';
import { parseInput } from '../../core/input.js';
import { challengeInput } from '../../core/sign-in/types.js';
import { assetUrl } from '../../ui/asset-files.js';
import type { PageCall } from '../../ui/page-call.js';
import { useView } from '../../ui/view.js';
import { Form, type FormProps } from '../../ui/components/form.js';

interface PasskeyFormProps extends Partial<FormProps> {
  /** The API route that gives the browser its options. */
  options: '/passkeys/options' | '/passkeys/login/options' | '/passkeys/prove/options';
  label: string;
  primary?: boolean;
  /** Shown in its place where passkeys cannot be used. */
  otherwise?: ComponentChildren;
}

/** It stays hidden until passkeys.js finds that it can work. That script fills in the answer and posts it. */
export function PasskeyForm({
  to,
  query,
  hidden = {},
  options,
  label,
  primary,
  otherwise,
  children,
}: PasskeyFormProps) {
  const { runtime, inbound, url } = useView();
  return (
    <>
      <Form
        {...{ to, query }}
        hidden={{ ...hidden, passkeyChallenge: '', credential: '' }}
        attributes={{
          hidden: true,
          'data-passkey': options === '/passkeys/options' ? 'create' : 'get',
          'data-options': url(options),
          'data-domain': runtime.site.relyingParty(inbound).id,
        }}
      >
        <p class="message bad" data-problem hidden />
        {children}
        <button class={primary ? 'button primary' : 'button'}>{label}</button>
      </Form>
      {otherwise && (
        <p class="message" data-no-passkeys>
          {otherwise}
        </p>
      )}
      <script type="module" src={assetUrl(runtime, 'passkeys.js')} />
    </>
  );
}

export const NO_PASSKEYS_HERE =
  'Passkeys need JavaScript, a secure address and a browser that supports them.';

const answerInput = z.object({ challenge: challengeInput, credential: credentialInput });

/** What such a form has posted. */
export function passkeyAnswer(call: PageCall): z.output<typeof answerInput> {
  let credential: unknown;
  try {
    credential = JSON.parse(call.text('credential') ?? '');
  } catch {
    throw invalidField('credential', 'The browser sent none.');
  }
  return parseInput(answerInput, { challenge: call.text('passkeyChallenge'), credential });
}
