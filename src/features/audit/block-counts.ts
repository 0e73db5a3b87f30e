// Stored counts for each finished block of ids, so that a summary of the log need not read its events.
import { sql } from 'kysely';
import { MINUTE } from '../../base/clock.js';
import { yieldToRequests } from '../../base/when-idle.js';
import { IDS_PER_BLOCK, type AuditCountRow } from '../../storage/sql/audit-tables.js';
import type { Database } from '../../storage/sql/database.js';
import type { Db } from '../../storage/sql/tables.js';
import type { EventFilter, IdRange } from './slices.js';

/** No tenant has this id. */
const WHOLE_LOG = '';
/** Fewer events than this are read through the tenant's index about as fast as their counts would be. */
const MIN_EVENTS_OF_TENANT = 100;
/** On PostgreSQL an event can be committed after others with higher ids, but not this long after. */
const SETTLING_TIME = 10 * MINUTE;

export type TypeCount = Omit<AuditCountRow, 'tenant' | 'block'>;

export interface LogPart {
  /** Unset if the part is the whole log. */
  ids?: IdRange;
  /** The counts of the matching events, if they are known without reading them. */
  counts?: TypeCount[];
}

const idsOf = (block: number): IdRange => ({
  first: block * IDS_PER_BLOCK,
  last: (block + 1) * IDS_PER_BLOCK - 1,
});

/** Splits the log into parts, the newest first. */
export async function splitByCounts(database: Database, filter: EventFilter): Promise<LogPart[]> {
  const blocks = await readCounts(database, filter);
  if (blocks.size === 0) return [{}];
  const parts: LogPart[] = [];
  let last = Number.MAX_SAFE_INTEGER;
  for (const [block, all] of blocks) {
    const ids = idsOf(block);
    if (last > ids.last) parts.push({ ids: { first: ids.last + 1, last } });
    parts.push({ ids, counts: matchingCounts(all, filter) });
    last = ids.first - 1;
  }
  return [...parts, { ids: { first: 1, last } }];
}

async function readCounts(database: Database, filter: EventFilter): Promise<Map<number, TypeCount[]>> {
  const blocks = new Map<number, TypeCount[]>();
  const { tenant = WHOLE_LOG, search, actorId, actorNumber, targetId, targetNumber, signal } = filter;
  if (search || (actorId ?? actorNumber ?? targetId ?? targetNumber) !== undefined) return blocks;
  const rows = await database.read(
    (db) =>
      db
        .selectFrom('audit_counts')
        .selectAll()
        .where('tenant', '=', tenant)
        .orderBy('block', 'desc')
        .execute(),
    { slow: true, signal },
  );
  for (const row of rows) blocks.set(row.block, [...(blocks.get(row.block) ?? []), row]);
  return blocks;
}

/** Returns undefined if the period begins or ends among the block's events, or if their details decide. */
function matchingCounts(counts: TypeCount[], filter: EventFilter) {
  const { types, userFields, from = -Infinity, to = Infinity } = filter;
  if (userFields?.length && counts.some(({ type }) => type === 'user_updated')) return undefined;
  const matching = counts.filter(
    ({ type, first_at, last_at }) => (types?.includes(type) ?? true) && last_at >= from && first_at <= to,
  );
  return matching.every(({ first_at, last_at }) => first_at >= from && last_at <= to) ? matching : undefined;
}

/** Counts each block that is finished and has no counts yet, the newest first. */
export async function countFinishedBlocks(database: Database, now: number): Promise<void> {
  const counted = await database.read((db) =>
    db.selectFrom('audit_counts').select('block').distinct().where('tenant', '=', WHOLE_LOG).execute(),
  );
  const done = new Set(counted.map(({ block }) => block));
  const blockBelow = (id: number) => database.read((db) => findBlockBelow(db, id));
  // The newest block is still being written.
  let block = await blockBelow(Number.MAX_SAFE_INTEGER);
  while (block !== undefined) {
    do block--;
    while (done.has(block));
    const next: number | undefined = await blockBelow(idsOf(block + 1).first);
    if (next !== undefined && !done.has(next)) await database.write((tx) => countBlock(tx, next, now));
    block = next;
    await yieldToRequests();
  }
}

async function findBlockBelow(db: Db, id: number): Promise<number | undefined> {
  const below = db.selectFrom('audit_events').select('id').where('id', '<', id);
  const row = await below.orderBy('id', 'desc').limit(1).executeTakeFirst();
  return row && Math.floor(row.id / IDS_PER_BLOCK);
}

async function countBlock(tx: Db, block: number, now: number): Promise<void> {
  const { first, last } = idsOf(block);
  await sql`
    insert into audit_counts (tenant, block, type, row_count, events, first_at, last_at)
    with groups as materialized (
      select tenant, type, count(*) as row_count, sum(count) as events, min(at) as first_at, max(at) as last_at
      from audit_events where id between ${first} and ${last} group by tenant, type
    ), counts as (
      select ${sql.lit(WHOLE_LOG)} as tenant, type, sum(row_count) as row_count, sum(events) as events,
        min(first_at) as first_at, max(last_at) as last_at
      from groups group by type
      union all
      select * from groups
      where tenant in (select tenant from groups group by tenant having sum(row_count) >= ${MIN_EVENTS_OF_TENANT})
    )
    select tenant, ${sql.lit(block)}, type, row_count, events, first_at, last_at from counts
    where (select max(last_at) from groups) < ${now - SETTLING_TIME}
    on conflict do nothing`.execute(tx);
}
