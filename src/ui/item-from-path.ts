import { GatewayError } from '../base/errors.js';
import type { PageCall } from './page-call.js';

/** Returns the item that the path's `:id` names, or throws `NOT_FOUND`. */
export function findItemFromPath<Item extends { id: string }>(
  call: PageCall,
  items: Item[],
  what: string,
): Item {
  const item = items.find(({ id }) => id === call.param('id'));
  if (!item) throw new GatewayError('NOT_FOUND', { message: `You have no such ${what}.` });
  return item;
}
