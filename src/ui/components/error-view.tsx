import type { ServerResponse } from 'node:http';
import type { GatewayError } from '../../base/errors.js';
import { errorRedirectFor } from '../../http/error-redirect.js';
import type { Inbound } from '../../http/inbound.js';
import type { HttpRuntime } from '../../http/runtime.js';
import type { ErrorRedirect } from '../../http/site.js';
import { t } from '../messages.js';
import type { Text } from '../text.js';
import { sendView, useView } from '../view.js';
import { describeError } from './alerts.js';
import { DeviceProofView } from './device-proof-view.js';
import { ErrorReference } from './error-reference.js';
import { Form } from './form.js';
import { Forward } from './forward.js';
import { Card } from './layout.js';

const TITLES: Record<number, Text> = {
  403: t('error.title.forbidden'),
  404: t('error.title.notFound'),
  429: t('error.title.tooManyRequests'),
  502: t('error.title.badGateway'),
  503: t('error.title.unavailable'),
  504: t('error.title.timeout'),
};

/** A page and not a redirect, since the visitor must learn that what they typed has not arrived. */
function FormNotSent({ redirect }: { redirect: ErrorRedirect }) {
  const { runtime, inbound } = useView();
  const signedOut = redirect === 'sign-in';
  return (
    <Card
      quiet
      title={signedOut ? t('error.signedOut.title') : t('error.needsSecondFactor.title')}
      lead={t(signedOut ? 'error.signedOut.lead' : 'error.needsSecondFactor.lead')}
    >
      <a class="button primary" href={runtime.site.signInLocation(inbound, redirect)}>
        {signedOut ? t('common.signIn') : t('common.continue')}
      </a>
    </Card>
  );
}

/** Returns the page that lists the item which a signed-in user has asked for, if it is one of the gateway's own. */
function listOf({ path, userId }: Inbound, authPath: string): string | undefined {
  if (userId === undefined || !path.startsWith(`${authPath}/`)) return undefined;
  return /^(\/account|\/console\/[\w-]+)\/./.exec(path.slice(authPath.length))?.[1];
}

export function ErrorView({ error }: { error: GatewayError }) {
  const { runtime, inbound, url } = useView();
  const { status, code } = error;
  if (code === 'DEVICE_PROOF_REQUIRED') return <DeviceProofView error={error} />;
  const redirect = errorRedirectFor(inbound, error);
  if (redirect && inbound.method === 'POST') return <FormNotSent redirect={redirect} />;
  // The sign-in URL is too long for a `Location` header.
  if (redirect) return <Forward to={runtime.site.signInLocation(inbound, redirect)} />;
  const isForm = inbound.method === 'POST';
  const lacksPermission = code === 'FORBIDDEN' && inbound.userId !== undefined;
  const list = code === 'NOT_FOUND' ? listOf(inbound, runtime.site.authPath) : undefined;
  const cause = describeError(error);
  const explanation = list ? t('error.mayBeRemoved', { explanation: cause }) : cause;
  const isTemporary = status >= 500 || status === 429;
  return (
    <Card
      quiet
      title={
        (code === 'RATE_LIMITED' ? t('error.title.rateLimited') : TITLES[status]) ??
        (status >= 500 ? t('error.title.server') : t('error.title.client'))
      }
      lead={lacksPermission ? t('error.askAdministrator', { explanation }) : explanation}
      footer={<ErrorReference error={error} />}
    >
      {isTemporary && (
        // An empty `href` means the current URL, however a browser would interpret its path.
        <a class="button primary" href={isForm ? runtime.site.returnTarget(inbound) : ''}>
          {t('error.tryAgain')}
        </a>
      )}
      {list && (
        <a class="button primary" href={url(list)}>
          {t(list === '/account' ? 'common.backToAccount' : 'error.backToList')}
        </a>
      )}
      {inbound.target !== '/' && (
        <a class={isTemporary || list ? 'button' : 'button primary'} href="/">
          {t('error.frontPage')}
        </a>
      )}
      {lacksPermission && (
        <>
          {runtime.config.accounts.memberships && (
            <a class="button" href={url('/account/tenants', { next: runtime.site.returnTarget(inbound) })}>
              {t('error.switchTenant')}
            </a>
          )}
          <a class="button" href={url('/account')}>
            {t('common.seeAccount')}
          </a>
          <Form to="/sign-out" hidden={{ next: runtime.site.returnTarget(inbound), switch: '1' }}>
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
