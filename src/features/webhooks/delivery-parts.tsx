import { Badge } from '../../ui/components/parts.js';
import { t } from './messages.js';
import type { Delivery } from './read.js';

export const STATE_LABELS = {
  pending: t('webhooks.state.pending'),
  delivered: t('webhooks.state.delivered'),
  failed: t('webhooks.state.failed'),
};

const TONES = { pending: undefined, delivered: 'good', failed: 'bad' } as const;

export const StateBadge = ({ state }: Pick<Delivery, 'state'>) => (
  <Badge tone={TONES[state]}>{STATE_LABELS[state]}</Badge>
);

/** The stored error is English, so it is quoted only where it says more than the status does. */
export function lastResult({ status, error }: Delivery) {
  const isRedirect = status !== null && status >= 300 && status < 400;
  if (status && !isRedirect) return t('webhooks.answered', { status: String(status) });
  return error && <code>{error}</code>;
}
