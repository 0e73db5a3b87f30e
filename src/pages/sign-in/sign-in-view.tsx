import { labelOf } from '../../accounts/account.js';
import type { PageCall } from '../page-call.js';
import { Field, Form, Submit } from '../ui/form.js';
import { Card } from '../ui/layout.js';
import { PasskeyForm } from '../ui/passkey-form.js';

export function signInView(call: PageCall) {
  const { next, core, caller } = call;
  const { pin, registration } = core.config.signIn;
  const again = call.text('again');
  const withPin = pin && (call.text('with') === 'pin' || call.form.pin !== undefined);
  const username = call.text('username') ?? (caller && labelOf(caller.user));
  const hidden = { next: next ?? '/', again };
  return (
    <Card
      title={again ? 'Confirm that it’s you' : 'Sign in'}
      lead={again && 'Sign in again to change how your account is protected.'}
      footer={
        again ? (
          <a href={call.url('/account')}>Back to your account</a>
        ) : (
          registration && (
            <>
              New here? <a href={call.url('/sign-up', { next })}>Create an account</a>
            </>
          )
        )
      }
    >
      <Form to="/sign-in" hidden={hidden}>
        <Field
          name="username"
          label={core.config.signIn.phoneRegion ? 'Username, e-mail or phone' : 'Username or e-mail'}
          value={username}
          autocomplete="username"
          autofocus={!username}
          required
        />
        <Field
          name={withPin ? 'pin' : 'password'}
          label={withPin ? 'PIN' : 'Password'}
          type="password"
          inputmode={withPin ? 'numeric' : undefined}
          autocomplete={withPin ? 'off' : 'current-password'}
          autofocus={Boolean(username)}
          aside={!withPin && <a href={call.url('/forgot-password', { next })}>Forgot it?</a>}
          required
        />
        <Submit label="Sign in" />
      </Form>
      <div class="alternatives">
        {[...core.providers.values()].map(({ name, label }) => (
          <a class="button" href={call.url(`/oidc/${name}`, { next })}>
            Continue with {label}
          </a>
        ))}
        <PasskeyForm
          to="/sign-in/passkey"
          hidden={hidden}
          options="/passkeys/login/options"
          label="Use a passkey"
        />
        {pin && (
          <a class="button" href={call.url('/sign-in', { next, again, with: withPin ? undefined : 'pin' })}>
            {withPin ? 'Use a password' : 'Use a PIN'}
          </a>
        )}
      </div>
    </Card>
  );
}
