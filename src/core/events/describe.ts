import type { EventDefinitions } from './definitions.js';
import type { EventType, EventUser } from './event.js';

type NamedUser = Omit<EventUser, 'tenant'> | null;

interface DescribedEvent {
  type: string;
  actor: NamedUser;
  target: NamedUser;
  tenant: string | null;
  details: object;
  count?: number;
}

/** Replaces line breaks, control characters and bidirectional formatting characters with spaces. */
export const toSingleLine = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]+/gu, ' ').trim();

/**
 * Returns one line of English. An event of a type that only a newer Gatehouse knows is described by its type name.
 */
export function describeEvent(definitions: EventDefinitions, event: DescribedEvent): string {
  const { type, actor, target, tenant, count = 1 } = event;
  const details = event.details as Record<string, unknown>;
  const detail = (name: string, prefix: string) => {
    const value = details[name];
    return typeof value === 'number' || (typeof value === 'string' && value) ? `${prefix}${value}` : '';
  };
  const sentence = definitions[type as EventType]?.describe({
    user: nameOf(target ?? actor),
    by: actor && actor.id !== target?.id ? ` by ${nameOf(actor)}` : '',
    concerning: target ? ` for ${nameOf(target)}` : '',
    tenant: tenant ?? '',
    detail,
  });
  const reason = detail('reason', ': ').replaceAll('_', ' ');
  const flood = details.flood ? ` (${count} more in a flood)` : '';
  return toSingleLine(`${sentence ?? type}${reason}${flood}`);
}

export function nameOf(user: NamedUser): string {
  return user ? (user.name ?? user.username ?? user.email ?? `User ${user.number}`) : 'Someone';
}
