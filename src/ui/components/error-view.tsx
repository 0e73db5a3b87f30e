import type { GatewayError } from '../../base/errors.js';
import { errorRedirectFor } from '../../http/error-redirect.js';
import type { ErrorRedirect } from '../../http/site.js';
import { useView, sendView } from '../view.js';
import { Form } from './form.js';
import { Forward } from './forward.js';
import { Card } from './layout.js';
import { explanationOf } from './alerts.js';
import type { ServerResponse } from 'node:http';
import type { HttpRuntime } from '../../http/runtime.js';
import type { Inbound } from '../../http/inbound.js';
import { t } from '../messages.js';
import type { Text } from '../text.js';

const TITLES: Record<number, Text> = {
  403: t('error.title.forbidden'),
  404: t('error.title.notFound'),
  429: t('error.title.tooManyRequests'),
  502: t('error.title.badGateway'),
  503: t('error.title.unavailable'),
  504: t('error.title.timeout'),
};

/** A page and not a redirect, since the visitor must learn that what they typed has not arrived. */
function FormNotSent({ remedy }: { remedy: ErrorRedirect }) {
  const { runtime, inbound } = useView();
  const signedOut = remedy === 'sign-in';
  return (
    <Card
      quiet
      title={signedOut ? t('error.signedOut.title') : t('error.needsSecondFactor.title')}
      lead={t(signedOut ? 'error.signedOut.lead' : 'error.needsSecondFactor.lead')}
    >
      <a class="button primary" href={runtime.site.signInLocation(inbound, remedy)}>
        {signedOut ? t('common.signIn') : t('common.continue')}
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
  const explanation = explanationOf(error);
  const mayPass = status >= 500 || status === 429;
  return (
    <Card
      quiet
      title={TITLES[status] ?? (status >= 500 ? t('error.title.server') : t('error.title.client'))}
      lead={lacksRight ? t('error.askAdministrator', { explanation }) : explanation}
      footer={
        <small>
          {status} {code}
          <br />
          {t('error.requestId', { id: inbound.id })}
        </small>
      }
    >
      {mayPass && (
        // An empty address is this one, whatever a browser would make of its path.
        <a class="button primary" href={isForm ? runtime.site.returnTarget(inbound) : ''}>
          {t('error.tryAgain')}
        </a>
      )}
      {inbound.target !== '/' && (
        <a class={mayPass ? 'button' : 'button primary'} href="/">
          {t('error.frontPage')}
        </a>
      )}
      {lacksRight && (
        <>
          <a class="button" href={url('/account')}>
            {t('common.seeAccount')}
          </a>
          <Form to="/sign-out" hidden={{ next: runtime.site.returnTarget(inbound) }}>
            <button class="button">{t('error.switchUser')}</button>
          </Form>
        </>
      )}
    </Card>
  );
}

export function sendErrorView(
  runtime: HttpRuntime,
  inbound: Inbound,
  response: ServerResponse,
  error: GatewayError,
): void {
  sendView(response, error.status, { runtime, inbound }, <ErrorView error={error} />);
}
