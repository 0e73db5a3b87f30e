import { randomBytes } from 'node:crypto';
import { containsWords, endsWith, foldForSearch } from '../../storage/sql/search.js';
import type { Db } from '../../storage/sql/tables.js';

export interface Tenant {
  id: string;
  name: string;
  /** A user who registers with this token joins the tenant. */
  joinToken: string;
}

const COLUMNS = ['id', 'name', 'join_token as joinToken'] as const;

export const newJoinToken = (): string => randomBytes(18).toString('base64url');

const toRow = ({ id, name, joinToken }: Tenant) => ({
  id,
  name,
  join_token: joinToken,
  search: foldForSearch(`${id}\n${name}`),
});

export function findTenant(db: Db, id: string): Promise<Tenant | undefined> {
  return db.selectFrom('tenants').select(COLUMNS).where('id', '=', id).executeTakeFirst();
}

export async function findTenantNames(db: Db, ids: readonly string[]): Promise<Map<string, string>> {
  if (ids.length === 0) return new Map();
  const rows = await db.selectFrom('tenants').select(['id', 'name']).where('id', 'in', ids).execute();
  return new Map(rows.map(({ id, name }) => [id, name]));
}

/** Returns the tenants that have this whole name, in any letter case. */
export async function findTenantsNamed(db: Db, name: string): Promise<Tenant[]> {
  // The name is the last line of `search`, which also ignores accents.
  const candidates = await db
    .selectFrom('tenants')
    .select(COLUMNS)
    .where(endsWith('search', `\n${name}`))
    .execute();
  return candidates.filter((tenant) => tenant.name.toLowerCase() === name.toLowerCase());
}

export function findTenantByToken(db: Db, joinToken: string): Promise<Tenant | undefined> {
  return db.selectFrom('tenants').select(COLUMNS).where('join_token', '=', joinToken).executeTakeFirst();
}

/** Whether a user made the tenant for themselves, so that nobody chose its administrators. */
export async function wasFounded(db: Db, id: string): Promise<boolean> {
  const row = await db.selectFrom('tenants').select('founded').where('id', '=', id).executeTakeFirst();
  return row?.founded === 1;
}

export async function searchTenants(
  db: Db,
  { only, search, limit, offset }: { only?: string; search: string; limit: number; offset: number },
): Promise<{ items: Tenant[]; total: number }> {
  let found = db.selectFrom('tenants').where(containsWords('search', search));
  if (only !== undefined) found = found.where('id', '=', only);
  const items = await found
    .select(COLUMNS)
    .orderBy('created_at')
    .orderBy('id')
    .limit(limit)
    .offset(offset)
    .execute();
  const { total } = await found.select(db.fn.countAll<number>().as('total')).executeTakeFirstOrThrow();
  return { items, total };
}

export async function insertTenant(
  tx: Db,
  tenant: Tenant,
  now: number,
  { founded = false } = {},
): Promise<void> {
  await tx
    .insertInto('tenants')
    .values({ ...toRow(tenant), created_at: now, founded: founded ? 1 : null })
    .execute();
}

export async function saveTenant(tx: Db, tenant: Tenant): Promise<void> {
  await tx.updateTable('tenants').set(toRow(tenant)).where('id', '=', tenant.id).execute();
}

export async function removeTenant(tx: Db, id: string): Promise<void> {
  await tx.deleteFrom('tenants').where('id', '=', id).execute();
}
