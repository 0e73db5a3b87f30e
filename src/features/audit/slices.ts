// A query on SQLite holds the event loop, so every reading of the log is cut into short ones here.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { sql, type SelectQueryBuilder } from 'kysely';
import type { Database } from '../../storage/sql/database.js';
import { containsWords } from '../../storage/sql/search.js';
import type { Db, Tables } from '../../storage/sql/tables.js';

export interface EventFilter {
  tenant?: string;
  types?: readonly string[];
  actorId?: string;
  actorNumber?: number;
  targetId?: string;
  targetNumber?: number;
  search?: string;
  /** The first and the last millisecond. */
  from?: number;
  to?: number;
}

type Events = SelectQueryBuilder<Tables, 'audit_events', object>;

/** Runs a query on the matching events among a few neighbours. */
export type Slice = <T>(query: (events: Events) => Promise<T>) => Promise<T>;

const TIME_INDEX_STEP = 10_000;

/** Slices that each cost at most `size` rows to read, the newest first. Later events are left out. */
export async function* slicesOf(
  database: Database,
  filter: EventFilter,
  size: number,
): AsyncGenerator<Slice> {
  const [indexed, ...others] = equalities(filter);
  const { types, search, from, to } = filter;
  const tests = [
    ...others,
    ...(types ? [sql`type in (${sql.join(types)})`] : []),
    ...(from === undefined ? [] : [sql`at >= ${from}`]),
    ...(to === undefined ? [] : [sql`at <= ${to}`]),
    ...(search ? [containsWords('search', search)] : []),
  ];
  // Wrapped, so that the planner cannot prefer another index to the one that bounds the slice.
  const matches = sql<boolean>`coalesce(${sql.join([sql`true`, ...tests], sql` and `)}, false)`;
  const upTo = (db: Db, highest: number) =>
    db
      .selectFrom('audit_events')
      .where(indexed ?? sql<boolean>`true`)
      .where('id', '<=', highest);

  const { first, last } = await database.read((db) => idRange(db, filter));
  for (let next = last; next >= first;) {
    const highest = next;
    // With a lower bound too, a PostgreSQL that has no statistics yet would sort the whole log each time.
    const edge = await database.read((db) =>
      upTo(db, highest)
        .select('id')
        .orderBy('id', 'desc')
        .limit(1)
        .offset(size - 1)
        .executeTakeFirst(),
    );
    const lowest = Math.max(first, edge?.id ?? first);
    yield (query) => database.read((db) => query(upTo(db, highest).where('id', '>=', lowest).where(matches)));
    next = lowest - 1;
    await nextTurn();
  }
}

/** Each has an index. The likeliest to match little comes first. */
function equalities({ actorId, actorNumber, targetId, targetNumber, tenant, types }: EventFilter) {
  const values = {
    actor_id: actorId,
    actor_number: actorNumber,
    target_id: targetId,
    target_number: targetNumber,
    tenant,
    type: types?.length === 1 ? types[0] : undefined,
  };
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([column, value]) => sql<boolean>`${sql.ref(column)} = ${value}`);
}

/** The ids that the period's events lie between. Clocks differ and are set back, so time's order is not theirs. */
async function idRange(db: Db, { from, to = Number.MAX_SAFE_INTEGER }: EventFilter) {
  const events = db.selectFrom('audit_events');
  const lastOf = async (some: Events) =>
    (await some.select('id').orderBy('id', 'desc').limit(1).executeTakeFirst())?.id ?? 0;
  if (from === undefined) return { first: 1, last: await lastOf(events) };

  const range = { first: Infinity, last: 0 };
  for (let start = from; ;) {
    const step = events.select(['id', 'at']).where('at', '>=', start).where('at', '<=', to);
    const { first, last, at } = await db
      .selectFrom(step.orderBy('at').orderBy('id').limit(TIME_INDEX_STEP).as('step'))
      .select(({ fn }) => [
        fn.min<number>('id').as('first'),
        fn.max<number>('id').as('last'),
        fn.max<number | null>('at').as('at'),
      ])
      .executeTakeFirstOrThrow();
    if (at === null) return range;
    range.first = Math.min(range.first, first);
    // The step may have ended among events of one millisecond.
    range.last = Math.max(range.last, last, await lastOf(events.where('at', '=', at)));
    start = at + 1;
    await nextTurn();
  }
}
