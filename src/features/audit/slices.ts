// A SQLite query blocks the event loop, so every read of the audit log is split into short queries here.
import { sql, type SelectQueryBuilder } from 'kysely';
import { yieldToRequests } from '../../base/when-idle.js';
import type { Database } from '../../storage/sql/database.js';
import { containsWords } from '../../storage/sql/search.js';
import type { Db, Tables } from '../../storage/sql/tables.js';

export interface EventFilter {
  tenant?: string;
  types?: readonly string[];
  /** Adds to `types` the `user_updated` events that changed one of these fields. */
  userFields?: readonly string[];
  actorId?: string;
  actorNumber?: number;
  targetId?: string;
  targetNumber?: number;
  search?: string;
  /** The start and end of the period, in milliseconds. Both are inclusive. */
  from?: number;
  to?: number;
  /** Stops the reading. */
  signal?: AbortSignal;
}

/** Both ends are inclusive. */
export interface IdRange {
  first: number;
  last: number;
}

type Events = SelectQueryBuilder<Tables, 'audit_events', object>;

/** Runs a query on the matching events within one short range of ids. */
export type Slice = <T>(query: (events: Events) => Promise<T>) => Promise<T>;

const TIME_INDEX_BATCH_SIZE = 10_000;

/**
 * Yields slices that each read at most `size` rows, the newest first. Events written after the start are left out.
 */
export async function* sliceEvents(
  database: Database,
  filter: EventFilter,
  size: number,
  ids?: IdRange,
): AsyncGenerator<Slice> {
  const [indexed, ...others] = equalityConditions(filter);
  const { types, userFields = [], search, from, to, signal } = filter;
  const conditions = [
    ...others,
    ...(types ? [isOfKind(types, userFields)] : []),
    ...(from === undefined ? [] : [sql`at >= ${from}`]),
    ...(to === undefined ? [] : [sql`at <= ${to}`]),
    ...(search ? [containsWords('search', search)] : []),
  ];
  // The conditions are wrapped in `coalesce`, so that the query planner cannot prefer another index to the one that
  // bounds the slice.
  const matches = sql<boolean>`coalesce(${sql.join([sql`true`, ...conditions], sql` and `)}, false)`;
  const upTo = (db: Db, highest: number) =>
    db
      .selectFrom('audit_events')
      .where(indexed ?? sql<boolean>`true`)
      .where('id', '<=', highest);

  const { first, last } = await database.read((db) => idRange(db, filter, ids));
  for (let next = last; next >= first;) {
    signal?.throwIfAborted();
    const highest = next;
    // This query has no lower bound. With one, a PostgreSQL that has no statistics yet would sort the whole log
    // each time.
    const boundaryRow = await database.read((db) =>
      upTo(db, highest)
        .select('id')
        .orderBy('id', 'desc')
        .limit(1)
        .offset(size - 1)
        .executeTakeFirst(),
    );
    const lowest = Math.max(first, boundaryRow?.id ?? first);
    yield (query) => database.read((db) => query(upTo(db, highest).where('id', '>=', lowest).where(matches)));
    next = lowest - 1;
    await yieldToRequests();
  }
}

function isOfKind(types: readonly string[], userFields: readonly string[]) {
  // A field's name is found as an item of `details.fields`. SQLite and PostgreSQL share no way to read JSON text.
  const patterns = userFields.flatMap((field) => [`{"fields":["${field}"%`, `%,"${field}"%`]);
  const kinds = [
    ...(types.length > 0 ? [sql`type in (${sql.join(types)})`] : []),
    ...patterns.map((pattern) => sql`type = 'user_updated' and details like ${pattern}`),
  ];
  return sql`(${sql.join(kinds, sql` or `)})`;
}

/** Returns the filter's equality conditions, the most selective first. Each of these columns has an index. */
function equalityConditions(filter: EventFilter) {
  const { actorId, actorNumber, targetId, targetNumber, tenant, types, userFields } = filter;
  const values = {
    actor_id: actorId,
    actor_number: actorNumber,
    target_id: targetId,
    target_number: targetNumber,
    tenant,
    type: types?.length === 1 && !userFields?.length ? types[0] : undefined,
  };
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([column, value]) => sql<boolean>`${sql.ref(column)} = ${value}`);
}

/**
 * Returns the range of ids that covers the events within `ids`, or else those of the period. Ids are not in time
 * order, because clocks differ between nodes and can be set back.
 */
async function idRange(
  db: Db,
  { from, to = Number.MAX_SAFE_INTEGER, signal }: EventFilter,
  ids?: IdRange,
): Promise<IdRange> {
  const events = db.selectFrom('audit_events');
  const highestId = async (matching: Events) =>
    (await matching.select('id').orderBy('id', 'desc').limit(1).executeTakeFirst())?.id ?? 0;
  if (ids) return { first: ids.first, last: await highestId(events.where('id', '<=', ids.last)) };
  if (from === undefined) return { first: 1, last: await highestId(events) };

  const range = { first: Infinity, last: 0 };
  for (let start = from; ;) {
    signal?.throwIfAborted();
    const step = events.select(['id', 'at']).where('at', '>=', start).where('at', '<=', to);
    const { first, last, at } = await db
      .selectFrom(step.orderBy('at').orderBy('id').limit(TIME_INDEX_BATCH_SIZE).as('step'))
      .select(({ fn }) => [
        fn.min<number>('id').as('first'),
        fn.max<number>('id').as('last'),
        fn.max<number | null>('at').as('at'),
      ])
      .executeTakeFirstOrThrow();
    if (at === null) return range;
    range.first = Math.min(range.first, first);
    // The batch may have ended partway through events that share one millisecond.
    range.last = Math.max(range.last, last, await highestId(events.where('at', '=', at)));
    start = at + 1;
    await yieldToRequests();
  }
}
