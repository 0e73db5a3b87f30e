import type { EventDefinitions } from './definitions.js';
import type { EventType, EventUser } from './event.js';

type Named = Omit<EventUser, 'tenant'> | null;

interface Facts {
  type: string;
  actor: Named;
  target: Named;
  tenant: string | null;
  details: object;
  count?: number;
}

/** The parts that an event's description is put together from. */
export interface DescriptionParts {
  /** The target, or else the actor. */
  user: string;
  /** ` by NAME`, unless that is `user` or nobody. */
  by: string;
  /** ` for NAME`, unless that is nobody. */
  concerning: string;
  tenant: string;
  /** One of the details, after `before`, if the event has it. */
  detail: (name: string, before: string) => string;
}

/** Without line breaks, control characters, and the marks that would make text read backwards. */
export const oneLine = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]+/gu, ' ').trim();

/** One line of English. A type that only a newer Gatehouse knows stands for itself. */
export function describeEvent(definitions: EventDefinitions, facts: Facts): string {
  const { type, actor, target, tenant, count = 1 } = facts;
  const details = facts.details as Record<string, unknown>;
  const detail = (name: string, before: string) => {
    const value = details[name];
    return typeof value === 'number' || (typeof value === 'string' && value) ? `${before}${value}` : '';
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
  return oneLine(`${sentence ?? type}${reason}${flood}`);
}

export function nameOf(user: Named): string {
  return user ? (user.name ?? user.username ?? user.email ?? `User ${user.number}`) : 'Someone';
}
