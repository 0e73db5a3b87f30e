import { Card } from './layout.js';
import { t } from '../messages.js';
import type { Text } from '../text.js';

/** A redirect that is made by a page, where one in a header would not do. */
export function Forward({ to, title = t('layout.forwarding') }: { to: string; title?: Text }) {
  return (
    <Card quiet title={title} forwardTo={to}>
      <a class="button primary" href={to} data-forward>
        {t('common.continue')}
      </a>
    </Card>
  );
}
