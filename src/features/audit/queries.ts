import { sql } from 'kysely';
import { z } from 'zod';
import { toIsoDate } from '../../base/clock.js';
import { EVENT_COLUMNS, toEvent, type AuditEvent } from '../../core/events/audit-record.js';
import type { Changes } from '../../core/events/changes.js';
import type { EventDefinitions } from '../../core/events/definitions.js';
import type { Services } from '../../core/services.js';
import type { Database } from '../../storage/sql/database.js';
import { splitByCounts, type TypeCount } from './block-counts.js';
import { sliceEvents, type EventFilter, type Slice } from './slices.js';

type AuditUser = NonNullable<AuditEvent['target']>;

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
  const add = (groups: Omit<TypeCount, 'first_at'>[]) => {
    for (const group of groups) {
      total += group.row_count;
      events += group.events;
      lastAt = Math.max(lastAt, group.last_at);
      counts.set(group.type, (counts.get(group.type) ?? 0) + group.events);
    }
  };
  const holdsPartOfPage = (before: number, after: number) =>
    after > Math.max(before, offset) && items.length < limit;

  for (const part of await splitByCounts(database, filter)) {
    const rows = part.counts?.reduce((sum, group) => sum + group.row_count, 0) ?? 0;
    if (part.counts && !holdsPartOfPage(total, total + rows)) {
      add(part.counts);
      continue;
    }
    for await (const slice of sliceEvents(database, filter, COUNT_BATCH_SIZE, part.ids)) {
      const before = total;
      add(await groupByType(slice));
      if (!holdsPartOfPage(before, total)) continue;
      items.push(
        ...(await readSlice(definitions, filter, slice, limit - items.length, Math.max(0, offset - before))),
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
    yield* await readSlice(definitions, filter, slice);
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
  const stepOf = (at: number) => Math.floor((at - filter.from) / step);
  const add = (interval: number, type: string, events: number) => {
    const counts = steps.get(interval) ?? {};
    steps.set(interval, { ...counts, [type]: (counts[type] ?? 0) + events });
  };

  for (const { ids, counts } of await splitByCounts(database, filter)) {
    if (counts?.every((group) => stepOf(group.first_at) === stepOf(group.last_at))) {
      for (const group of counts) add(stepOf(group.first_at), group.type, group.events);
      continue;
    }
    for await (const slice of sliceEvents(database, filter, COUNT_BATCH_SIZE, ids)) {
      const groups = await slice((events) =>
        events
          .select(({ fn }) => [index.as('step'), 'type', fn.sum<number>('count').as('events')])
          .groupBy(['step', 'type'])
          .execute(),
      );
      for (const group of groups) add(group.step, group.type, group.events);
    }
  }
  return steps;
}

/** Returns up to `limit` targets of the matching events, the most recent first, as the events name them. */
export async function findTargets(
  database: Database,
  filter: EventFilter,
  { reason, limit }: { reason?: string; limit: number },
): Promise<AuditUser[]> {
  const targets = new Map<string, AuditUser>();
  for await (const slice of sliceEvents(database, filter, COUNT_BATCH_SIZE)) {
    const rows = await slice((events) =>
      events
        .select(({ fn }) => fn.max<string>('target').as('target'))
        .where('target', 'is not', null)
        .$if(reason !== undefined, (found) =>
          found.where('details', 'like', `%"reason":${JSON.stringify(reason)}%`),
        )
        .groupBy('target_id')
        .orderBy(({ fn }) => fn.max('id'), 'desc')
        .limit(limit)
        .execute(),
    );
    for (const row of rows) {
      const target = JSON.parse(row.target) as AuditUser;
      if (!targets.has(target.id)) targets.set(target.id, target);
    }
    if (targets.size >= limit) break;
  }
  return [...targets.values()].slice(0, limit);
}

function groupByType(slice: Slice) {
  return slice((events) =>
    events
      .select(({ fn }) => [
        'type',
        fn.countAll<number>().as('row_count'),
        fn.sum<number>('count').as('events'),
        fn.max('at').as('last_at'),
      ])
      .groupBy('type')
      .execute(),
  );
}

async function readSlice(
  definitions: EventDefinitions,
  { tenant }: EventFilter,
  slice: Slice,
  limit = Number.MAX_SAFE_INTEGER,
  offset = 0,
): Promise<AuditEvent[]> {
  const rows = await slice((events) =>
    events.select(EVENT_COLUMNS).orderBy('id', 'desc').limit(limit).offset(offset).execute(),
  );
  const events = rows.map((row) => toEvent(definitions, row));
  return tenant === undefined ? events : events.map(withoutOtherTenants);
}

/** The event of a move belongs to the new tenant, and its old values are those of another. */
function withoutOtherTenants(event: AuditEvent): AuditEvent {
  const { changes, ...details } = event.details as { changes?: Changes };
  return changes?.tenant ? { ...event, details } : event;
}
