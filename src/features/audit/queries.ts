import { sql } from 'kysely';
import { z } from 'zod';
import { toIsoDate } from '../../base/clock.js';
import { EVENT_COLUMNS, toEvent, type AuditEvent } from '../../core/events/audit-record.js';
import type { EventDefinitions } from '../../core/events/definitions.js';
import type { Services } from '../../core/services.js';
import type { Database } from '../../storage/sql/database.js';
import { slicesOf, type EventFilter, type Slice } from './slices.js';

type Dependencies = Pick<Services, 'database' | 'events'>;

/** Rows that take a few milliseconds to count, and to hand over whole. */
const COUNTED_AT_ONCE = 1000;
const READ_AT_ONCE = 100;

export const auditSummary = z.object({
  total: z.int().describe('The matching events, with every attempt of a flood counted'),
  lastEventAt: z.iso.datetime().nullable(),
  types: z.array(z.object({ type: z.string(), count: z.int() })),
});

export interface Found {
  items: AuditEvent[];
  /** The rows that there are to page through. */
  total: number;
  summary: z.output<typeof auditSummary>;
}

/** One page and the summary of all that match, in a single pass. */
export async function findEvents(
  { database, events: { definitions } }: Dependencies,
  filter: EventFilter,
  { offset, limit }: { offset: number; limit: number },
): Promise<Found> {
  const items: AuditEvent[] = [];
  const counts = new Map<string, number>();
  let [total, events, lastAt] = [0, 0, 0];
  for await (const slice of slicesOf(database, filter, COUNTED_AT_ONCE)) {
    const before = total;
    for (const group of await groupByType(slice)) {
      total += group.rows;
      events += group.events;
      lastAt = Math.max(lastAt, group.at);
      counts.set(group.type, (counts.get(group.type) ?? 0) + group.events);
    }
    if (total > Math.max(before, offset) && items.length < limit) {
      items.push(...(await read(definitions, slice, limit - items.length, Math.max(0, offset - before))));
    }
  }
  const types = [...counts]
    .map(([type, count]) => ({ type, count }))
    .sort((a, b) => b.count - a.count || a.type.localeCompare(b.type));
  return { items, total, summary: { total: events, lastEventAt: total ? toIsoDate(lastAt) : null, types } };
}

/** Every match, the newest first. It reads only as fast as it is consumed. */
export async function* streamEvents(
  { database, events: { definitions } }: Dependencies,
  filter: EventFilter,
): AsyncGenerator<AuditEvent> {
  for await (const slice of slicesOf(database, filter, READ_AT_ONCE)) yield* await read(definitions, slice);
}

/** Counts by type for each `step` milliseconds from `from`. Steps with none are missing. */
export async function countOverTime(
  database: Database,
  filter: EventFilter & { from: number },
  step: number,
): Promise<Map<number, Record<string, number>>> {
  const steps = new Map<number, Record<string, number>>();
  // SQLite gets its parameters as floats, which would not divide to whole numbers.
  const index = sql<number>`(at - cast(${filter.from} as bigint)) / cast(${step} as bigint)`;
  for await (const slice of slicesOf(database, filter, COUNTED_AT_ONCE)) {
    const groups = await slice((events) =>
      events
        .select(({ fn }) => [index.as('step'), 'type', fn.sum<number>('count').as('events')])
        .groupBy(['step', 'type'])
        .execute(),
    );
    for (const { step, type, events } of groups) {
      const counts = steps.get(step) ?? {};
      steps.set(step, { ...counts, [type]: (counts[type] ?? 0) + events });
    }
  }
  return steps;
}

function groupByType(slice: Slice) {
  return slice((events) =>
    events
      .select(({ fn }) => [
        'type',
        fn.countAll<number>().as('rows'),
        fn.sum<number>('count').as('events'),
        fn.max('at').as('at'),
      ])
      .groupBy('type')
      .execute(),
  );
}

async function read(
  definitions: EventDefinitions,
  slice: Slice,
  limit = Number.MAX_SAFE_INTEGER,
  offset = 0,
): Promise<AuditEvent[]> {
  const rows = await slice((events) =>
    events.select(EVENT_COLUMNS).orderBy('id', 'desc').limit(limit).offset(offset).execute(),
  );
  return rows.map((row) => toEvent(definitions, row));
}
