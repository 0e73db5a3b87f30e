import { GatewayError } from '../base/errors.js';
import type { PageCall } from './page-call.js';

/** The one of the user's own things that the path's `:id` names. */
export function namedItem<Item extends { id: string }>(call: PageCall, items: Item[], what: string): Item {
  const item = items.find(({ id }) => id === call.param('id'));
  if (!item) throw new GatewayError('NOT_FOUND', { message: `You have no such ${what}.` });
  return item;
}
