import { isGatewayError, GatewayError } from '../../base/errors.js';
import { roleProfile } from '../../core/policy/access-catalogue.js';
import { parseInput } from '../../core/input.js';
import { invitingTenantName } from './join-token.js';
import { register, registrationInput } from './register.js';
import type { PageCall } from '../../ui/page-call.js';
import type { Page } from '../../ui/page.js';
import { Field, Form, NewPasswordField, Select, Submit } from '../../ui/components/form.js';
import { Card } from '../../ui/components/layout.js';
import { contextOf, follow } from '../../ui/sign-in.js';

function policyOf({ services }: PageCall) {
  const { registration } = services.config.signIn;
  if (!registration) throw new GatewayError('NOT_FOUND', { message: 'Registration is off.' });
  return registration;
}

async function describeInvitation(call: PageCall, joinToken: string) {
  if (call.error?.errors?.some(({ field }) => field === 'joinToken')) return undefined;
  try {
    const name = await invitingTenantName(call.services, joinToken, call.context.client);
    if (name === undefined) return 'This invitation is not valid. Ask whoever sent it for a new one.';
    return (
      <>
        You are invited to join{' '}
        <strong>
          <bdi>{name}</bdi>
        </strong>
        .
      </>
    );
  } catch (error) {
    // The form is of use without the name.
    if (isGatewayError(error)) return undefined;
    throw error;
  }
}

export const registrationPage: Page = {
  path: '/sign-up',
  async show(call) {
    const { services, next, onward } = call;
    const roles = policyOf(call).roles.map((role) => [role, roleProfile(services, role).label] as const);
    const joinToken = call.text('joinToken');
    const invitation = joinToken && (await describeInvitation(call, joinToken));
    return (
      <Card
        title="Create an account"
        lead={invitation}
        footer={
          <>
            Have one already? <a href={call.url('/sign-in', onward)}>Sign in</a>
          </>
        }
      >
        <Form to="/sign-up" query={{ joinToken: onward.joinToken }} hidden={{ next }}>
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
          {services.config.signIn.phoneRegion && (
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
    return follow(call, await register(call.services, input, policyOf(call), contextOf(call)));
  },
};
