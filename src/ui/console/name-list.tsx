import type { ComponentChildren } from 'preact';
import { t } from '../messages.js';

/** A concern lists at most this many names. Its query reads one more, to learn whether there are others. */
export const MAX_LISTED_NAMES = 20;

/** Lists the users, hosts or other items that a concern on the console's first page is about. */
export function NameList({ items }: { items: readonly ComponentChildren[] }) {
  return (
    <span class="named">
      {items.slice(0, MAX_LISTED_NAMES).map((item) => (
        <bdi>{item}</bdi>
      ))}
      {items.length > MAX_LISTED_NAMES && <span>{t('list.andOthers')}</span>}
    </span>
  );
}
