import { t } from '../messages.js';
import type { Text } from '../text.js';
import { Card } from './layout.js';

/** Redirects with a `<meta>` refresh, where a `Location` header cannot be used. */
export function Forward({ to, title = t('layout.forwarding') }: { to: string; title?: Text }) {
  return (
    <Card quiet title={title} forwardTo={to}>
      <a class="button primary" href={to} data-forward>
        {t('common.continue')}
      </a>
    </Card>
  );
}
