import { parseInput } from '../../flows/input.js';
import { forgotInput, requestResetCode, resetInput, resetPassword } from '../../flows/recover-password.js';
import type { PageCall } from '../page-call.js';
import type { Page } from '../page.js';
import { CodeField, Field, Form, NewPasswordField, Submit } from '../ui/form.js';
import { Card } from '../ui/layout.js';
import { startAgain } from './step-views.js';

function EmailField({ autofocus = false }) {
  return (
    <Field
      name="email"
      label="E-mail"
      inputmode="email"
      autocomplete="username"
      autofocus={autofocus}
      required
    />
  );
}

function resetView(call: PageCall) {
  const { next } = call;
  return (
    <Card
      title="Choose a new password"
      lead="If an account has this address, we have sent it a code."
      footer={
        <>
          No mail? <a href={call.url('/forgot-password', { next })}>Ask for a new code</a>
        </>
      }
    >
      <Form to="/reset-password" hidden={{ next }}>
        <EmailField />
        <CodeField />
        <NewPasswordField />
        <Submit label="Change password" />
      </Form>
    </Card>
  );
}

export const recoveryPages: Page[] = [
  {
    path: '/forgot-password',
    show: (call) => (
      <Card
        title="Forgot your password?"
        lead="We will mail you a code, so that you can choose a new one."
        footer={startAgain(call)}
      >
        <Form to="/forgot-password" hidden={{ next: call.next }}>
          <EmailField autofocus />
          <Submit label="Send a code" />
        </Form>
      </Card>
    ),
    async submit(call) {
      await requestResetCode(call.core, parseInput(forgotInput, call.form).email, call.visit.client);
      return resetView(call);
    },
  },
  {
    path: '/reset-password',
    show: resetView,
    async submit(call) {
      await resetPassword(call.core, parseInput(resetInput, call.form), call.visit.client);
      return call.goTo('/sign-in', { next: call.next, done: 'password-reset' });
    },
  },
];
