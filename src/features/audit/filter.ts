import { z } from 'zod';
import { line } from '../../core/users/fields.js';
import type { EventFilter } from './slices.js';
import { DAY } from '../../base/clock.js';
import { invalidField } from '../../base/errors.js';
import { tenantOf, type Principal } from '../../core/policy/principal.js';

// A plus that was not escaped reaches us as a space.
const MOMENT = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[-+ ]\d\d:?\d\d)?)?$/i;

/** Milliseconds, or NaN. A bare date is the first or last of that day, and no offset means UTC. */
function toMoment(text: string, edge: 'first' | 'last'): number {
  const [, date = '', time, offset = 'Z'] = MOMENT.exec(text) ?? [];
  if (!z.iso.date().safeParse(date).success) return NaN;
  if (time === undefined) return Date.parse(date) + (edge === 'last' ? DAY - 1 : 0);
  return Date.parse(`${date}T${time}${offset.replace(' ', '+')}`);
}

const moment = line(64)
  .refine(
    (text) => !Number.isNaN(toMoment(text, 'first')),
    'Must be a date such as 2026-03-31, or a time such as 2026-03-31T14:00:00Z.',
  )
  .describe('An ISO 8601 date or time, included. Without an offset it is UTC.');

export const auditFilterInput = z
  .object({
    search: line(200).describe('Words in the description, type, names, e-mail addresses or IP address'),
    type: line(1024).describe('An event type, or several with commas between'),
    actorId: line(255),
    targetId: line(255),
    from: moment,
    to: moment,
  })
  .partial();

export interface AuditFilter extends z.output<typeof auditFilterInput> {
  /** A user's `number`. Like an id, it still finds a deleted user's events. */
  actorNumber?: number;
  targetNumber?: number;
}

/** What the actor asked for, within what they may see. */
export function toEventFilter(actor: Principal, filter: AuditFilter): EventFilter {
  const { search, type, actorId, actorNumber, targetId, targetNumber } = filter;
  const from = filter.from === undefined ? undefined : toMoment(filter.from, 'first');
  const to = filter.to === undefined ? undefined : toMoment(filter.to, 'last');
  if ((from ?? -Infinity) > (to ?? Infinity)) throw invalidField('to', 'Must not be before from.');
  const types = type ? type.split(',').map((each) => each.trim()) : undefined;
  return { tenant: tenantOf(actor), search, types, actorId, actorNumber, targetId, targetNumber, from, to };
}
