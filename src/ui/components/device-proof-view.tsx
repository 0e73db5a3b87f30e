import type { GatewayError } from '../../base/errors.js';
import { t } from '../messages.js';
import type { Text } from '../text.js';
import { useView } from '../view.js';
import { ErrorReference } from './error-reference.js';
import { Card } from './layout.js';

/** The reasons that `Secure-Session-Skipped` can give. Anyone can send that header, so it only chooses the words. */
const SKIPPED = new Map<string, Text>([
  ['quota_exceeded', t('error.deviceProof.quota')],
  ['unreachable', t('error.deviceProof.unreachable')],
  ['server_error', t('error.deviceProof.unreachable')],
]);

/** Says why a session that is not bound, or whose browser has not proved its key, cannot go on. */
export function DeviceProofView({ error }: { error: GatewayError }) {
  const { status, retryAfter } = error;
  const { runtime, inbound } = useView();
  const { site } = runtime;
  if (retryAfter !== undefined && inbound.method !== 'POST')
    return (
      <Card quiet title={t('error.binding.title')} lead={t('error.binding.lead')}>
        <a class="button" href="" data-reload-after={retryAfter}>
          {t('error.tryAgain')}
        </a>
      </Card>
    );

  const isUnbound = status === 403;
  const reason = /^\w+/.exec(String(inbound.headers['secure-session-skipped']))?.[0] ?? '';
  return (
    <Card
      quiet
      title={t(isUnbound ? 'error.notBound.title' : 'error.deviceProof.title')}
      lead={isUnbound ? t('error.notBound.lead') : (SKIPPED.get(reason) ?? t('error.deviceProof.lead'))}
      footer={<ErrorReference error={error} />}
    >
      {inbound.method === 'POST' && <p>{t('error.deviceProof.formNotSent')}</p>}
      {!isUnbound && (
        <a class="button primary" href={inbound.method === 'POST' ? site.returnTarget(inbound) : ''}>
          {t('error.tryAgain')}
        </a>
      )}
      <a class={isUnbound ? 'button primary' : 'button'} href={`${site.signInLocation(inbound)}&again=1`}>
        {t('error.signInAgain')}
      </a>
    </Card>
  );
}
