import type { PageCall } from '../page-call.js';
import { FactorForms } from '../ui/factor-forms.js';
import { CodeField, Form, Submit } from '../ui/form.js';
import { Card } from '../ui/layout.js';

export const startAgain = (call: PageCall) => (
  <a href={call.url('/sign-in', { next: call.next })}>Back to sign-in</a>
);

export function secondFactorView(call: PageCall, challenge: string, factors: readonly string[]) {
  return (
    <Card
      title="One more step"
      lead="Your account is protected by a second factor."
      footer={startAgain(call)}
    >
      <FactorForms
        factors={factors}
        to="/sign-in/second-factor"
        hidden={{ challenge, factors: factors.join(), next: call.next }}
        passkeyOptions="/passkeys/login/options"
      />
    </Card>
  );
}

export function deviceView(call: PageCall, challenge: string) {
  return (
    <Card
      title="Check your e-mail"
      lead="You have not signed in on this device before, so we have sent you a code."
      footer={startAgain(call)}
    >
      <Form to="/sign-in/device" hidden={{ challenge, next: call.next }}>
        <CodeField />
        <Submit label="Verify" />
      </Form>
    </Card>
  );
}
