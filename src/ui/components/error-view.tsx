import type { GatewayError } from '../../base/errors.js';
import { errorRedirectFor } from '../../http/error-redirect.js';
import type { ErrorRedirect } from '../../http/site.js';
import { useView } from '../view.js';
import { Form } from './form.js';
import { Forward } from './forward.js';
import { Card } from './layout.js';
import { explanationOf } from './messages.js';

const TITLES: Record<number, string> = {
  403: 'You don’t have access',
  404: 'Page not found',
  429: 'Too many attempts',
  502: 'This service is not answering',
  503: 'Briefly unavailable',
  504: 'This is taking too long',
};

/** A page and not a redirect, since the visitor must learn that what they typed has not arrived. */
function FormNotSent({ remedy }: { remedy: ErrorRedirect }) {
  const { runtime, inbound } = useView();
  const signedOut = remedy === 'sign-in';
  return (
    <Card
      quiet
      title={signedOut ? 'You are signed out' : 'One more step is needed'}
      lead={`The form was not sent. ${signedOut ? 'Sign in' : 'Confirm your second factor'}, and send it again. To keep what you typed, go back and copy it first.`}
    >
      <a class="button primary" href={runtime.site.signInLocation(inbound, remedy)}>
        {signedOut ? 'Sign in' : 'Continue'}
      </a>
    </Card>
  );
}

export function ErrorView({ error }: { error: GatewayError }) {
  const { runtime, inbound, url } = useView();
  const { status, code } = error;
  const remedy = errorRedirectFor(inbound, error);
  if (remedy && inbound.method === 'POST') return <FormNotSent remedy={remedy} />;
  // Its address is too long for a redirect.
  if (remedy) return <Forward to={runtime.site.signInLocation(inbound, remedy)} />;
  const isForm = inbound.method === 'POST';
  const lacksRight = code === 'FORBIDDEN' && inbound.userId !== undefined;
  const mayPass = status >= 500 || status === 429;
  return (
    <Card
      quiet
      title={TITLES[status] ?? (status >= 500 ? 'Something went wrong' : 'That did not work')}
      lead={`${explanationOf(error)}${lacksRight ? ' If you need access, ask an administrator.' : ''}`}
      footer={
        <small>
          {status} {code}
          <br />
          Request {inbound.id}
        </small>
      }
    >
      {mayPass && (
        // An empty address is this one, whatever a browser would make of its path.
        <a class="button primary" href={isForm ? runtime.site.returnTarget(inbound) : ''}>
          Try again
        </a>
      )}
      {inbound.target !== '/' && (
        <a class={mayPass ? 'button' : 'button primary'} href="/">
          Go to the front page
        </a>
      )}
      {lacksRight && (
        <>
          <a class="button" href={url('/account')}>
            See your account
          </a>
          <Form to="/sign-out" hidden={{ next: runtime.site.returnTarget(inbound) }}>
            <button class="button">Sign in as someone else</button>
          </Form>
        </>
      )}
    </Card>
  );
}
