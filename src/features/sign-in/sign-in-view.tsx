import { labelOf } from '../../core/users/account.js';
import type { PageCall } from '../../ui/page-call.js';
import { Field, Form, Submit } from '../../ui/components/form.js';
import { Card } from '../../ui/components/layout.js';

/** Browsers drop the session's cookies over plain http, so a sign-in there would only lead back to this page. */
function PlainHttpWarning({ call }: { call: PageCall }) {
  const { site, context } = call;
  // A proxy that ends TLS may give the gateway's own address as the host, and the browser's `Sec-Fetch-*` with it.
  if (!site.isReachedOverPlainHttp(context.inbound) || context.inbound.headers['sec-fetch-mode']) return null;
  return (
    <p class="message">
      Signing in needs https, and this page seems to be open without it. Use{' '}
      <a href={site.origin + call.url('/sign-in', call.onward)}>{site.origin}</a>.
    </p>
  );
}

export function signInView(call: PageCall) {
  const { next, onward, services, principal } = call;
  const { pin, registration } = services.config.signIn;
  const again = call.text('again');
  const withPin = pin && (call.text('with') === 'pin' || call.form.pin !== undefined);
  const username = call.text('username') ?? (principal && labelOf(principal.user));
  const hidden = { next: next ?? '/', again };
  // So that a reload after a refusal shows the same form.
  const query = { joinToken: onward.joinToken, again, with: withPin ? 'pin' : undefined };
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
              New here? <a href={call.url('/sign-up', onward)}>Create an account</a>
            </>
          )
        )
      }
    >
      <PlainHttpWarning call={call} />
      <Form to="/sign-in" query={query} hidden={hidden}>
        <Field
          name="username"
          label={services.config.signIn.phoneRegion ? 'Username, e-mail or phone' : 'Username or e-mail'}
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
          aside={!withPin && <a href={call.url('/forgot-password', onward)}>Forgot it?</a>}
          required
        />
        <Submit label="Sign in" />
      </Form>
      <div class="alternatives">
        {call.slots.signInOptions.map(({ Button }) => (
          <Button {...{ call, query, hidden }} />
        ))}
        {pin && (
          <a
            class="button"
            href={call.url('/sign-in', { ...onward, again, with: withPin ? undefined : 'pin' })}
          >
            {withPin ? 'Use a password' : 'Use a PIN'}
          </a>
        )}
      </div>
    </Card>
  );
}
