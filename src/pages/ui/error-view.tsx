import type { Refusal } from '../../base/errors.js';
import { useView } from '../view.js';
import { Form } from './form.js';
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

export function ErrorView({ refusal }: { refusal: Refusal }) {
  const { inbound, url } = useView();
  const { status, code } = refusal;
  const lacksRight = code === 'FORBIDDEN' && inbound.userId !== undefined;
  const mayPass = status >= 500 || status === 429;
  return (
    <Card
      quiet
      title={TITLES[status] ?? (status >= 500 ? 'Something went wrong' : 'That did not work')}
      lead={`${explanationOf(refusal)}${lacksRight ? ' If you need access, ask an administrator.' : ''}`}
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
        <a class="button primary" href="">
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
          <Form to="/sign-out" hidden={{ next: inbound.target }}>
            <button class="button">Sign in as someone else</button>
          </Form>
        </>
      )}
    </Card>
  );
}
