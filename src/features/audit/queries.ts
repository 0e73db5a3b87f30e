import { sql } from 'kysely';
import { z } from 'zod';
import { toIsoDate } from '../../base/clock.js';
import { EVENT_COLUMNS, toEvent, type AuditEvent } from '../../core/events/audit-record.js';
import type { EventDefinitions } from '../../core/events/definitions.js';
import type { Services } from '../../core/services.js';
import type { Database } from '../../storage/sql/database.js';
import { sliceEvents, type EventFilter, type Slice } from './slices.js';

type Dependencies = Pick<Services, 'database' | 'events'>;

/** Each batch size is chosen so that counting or reading one batch takes a few milliseconds. */
const COUNT_BATCH_SIZE = 1000;
const READ_BATCH_SIZE = 100;

export const auditSummary = z.object({
  total: z.int().describe('The matching events, with every attempt of a flood counted'),
  lastEventAt: z.iso.datetime().nullable(),
  types: z.array(z.object({ type: z.string(), count: z.int() })),
});

export interface EventSearchResult {
  items: AuditEvent[];
  /** The number of matching rows, for pagination. */
  total: number;
  summary: z.output<typeof auditSummary>;
}

/** Returns one page of events and a summary of all matching events, in a single pass. */
export async function findEvents(
  { database, events: { definitions } }: Dependencies,
  filter: EventFilter,
  { offset, limit }: { offset: number; limit: number },
): Promise<EventSearchResult> {
  const items: AuditEvent[] = [];
  const counts = new Map<string, number>();
  let [total, events, lastAt] = [0, 0, 0];
  for await (const slice of sliceEvents(database, filter, COUNT_BATCH_SIZE)) {
    const before = total;
    for (const group of await groupByType(slice)) {
      total += group.rows;
      events += group.events;
      lastAt = Math.max(lastAt, group.at);
      counts.set(group.type, (counts.get(group.type) ?? 0) + group.events);
    }
    if (total > Math.max(before, offset) && items.length < limit) {
      items.push(
        ...(await readSlice(definitions, slice, limit - items.length, Math.max(0, offset - before))),
      );
    }
  }
  const types = [...counts]
    .map(([type, count]) => ({ type, count }))
    .sort((a, b) => b.count - a.count || a.type.localeCompare(b.type));
  return { items, total, summary: { total: events, lastEventAt: total ? toIsoDate(lastAt) : null, types } };
}

/** Yields every matching event, the newest first. It reads only as fast as the caller consumes them. */
export async function* streamEvents(
  { database, events: { definitions } }: Dependencies,
  filter: EventFilter,
): AsyncGenerator<AuditEvent> {
  for await (const slice of sliceEvents(database, filter, READ_BATCH_SIZE))
    yield* await readSlice(definitions, slice);
}

/**
 * Counts events by type in each interval of `step` milliseconds after `from`. Intervals with no events are omitted.
 */
export async function countOverTime(
  database: Database,
  filter: EventFilter & { from: number },
  step: number,
): Promise<Map<number, Record<string, number>>> {
  const steps = new Map<number, Record<string, number>>();
  // SQLite gets its parameters as floats, which would not divide to whole numbers.
  const index = sql<number>`(at - cast(${filter.from} as bigint)) / cast(${step} as bigint)`;
  for await (const slice of sliceEvents(database, filter, COUNT_BATCH_SIZE)) {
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

async function readSlice(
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
