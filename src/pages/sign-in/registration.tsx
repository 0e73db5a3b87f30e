import { Refusal } from '../../base/errors.js';
import { roleProfile } from '../../flows/access-catalogue.js';
import { parseInput } from '../../flows/input.js';
import { register, registrationInput } from '../../flows/register.js';
import type { PageCall } from '../page-call.js';
import type { Page } from '../page.js';
import { Field, Form, NewPasswordField, Select, Submit } from '../ui/form.js';
import { Card } from '../ui/layout.js';
import { contextOf, follow } from './outcome.js';

function policyOf({ core }: PageCall) {
  const { registration } = core.config.signIn;
  if (!registration) throw new Refusal('NOT_FOUND', { message: 'Registration is off.' });
  return registration;
}

export const registrationPage: Page = {
  path: '/sign-up',
  show(call) {
    const { core, next } = call;
    const roles = policyOf(call).roles.map((role) => [role, roleProfile(core, role).label] as const);
    const joinToken = call.text('joinToken');
    return (
      <Card
        title="Create an account"
        footer={
          <>
            Have one already? <a href={call.url('/sign-in', { next })}>Sign in</a>
          </>
        }
      >
        <Form to="/sign-up" hidden={{ next }}>
          <Field name="name" label="Name" autocomplete="name" autofocus optional />
          <Field
            name="email"
            label="E-mail"
            inputmode="email"
            autocomplete="email"
            hint="Lets you reset a forgotten password."
          />
          <Field
            name="username"
            label="Username"
            autocomplete="username"
            hint="Needed if you give no e-mail."
          />
          {core.config.signIn.phoneRegion && (
            <Field name="phone" label="Phone" type="tel" autocomplete="tel" optional />
          )}
          <NewPasswordField name="password" label="Password" />
          {roles.length > 1 && <Select name="role" label="Role" options={roles} />}
          <details open={joinToken !== undefined}>
            <summary>Join an organisation</summary>
            <Field name="joinToken" label="Join token" value={joinToken} hint="Its administrator has it." />
          </details>
          <Submit label="Create account" />
        </Form>
      </Card>
    );
  },
  async submit(call) {
    const input = parseInput(registrationInput, call.filled(...Object.keys(registrationInput.shape)));
    return follow(call, await register(call.core, input, policyOf(call), contextOf(call)));
  },
};
