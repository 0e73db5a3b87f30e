import type { GatewayError } from '../../base/errors.js';
import { t } from '../messages.js';
import { useView } from '../view.js';

/** The status, the code and the request's id, by which an administrator can find the error in the log. */
export function ErrorReference({ error: { status, code } }: { error: GatewayError }) {
  const { inbound } = useView();
  return (
    <small>
      {status} {code}
      <br />
      {t('error.requestId', { id: inbound.id })}
    </small>
  );
}
