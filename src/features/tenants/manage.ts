import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { GatewayError } from '../../base/errors.js';
import { windowOf, type Page, type PageQuery } from '../../core/paging.js';
import { hasPermission } from '../../core/policy/access.js';
import {
  doneBy,
  reachesTenant,
  requirePermission,
  tenantOf,
  type Principal,
} from '../../core/policy/principal.js';
import { writeAs } from '../../core/policy/write-as.js';
import type { Services } from '../../core/services.js';
import { searchAccounts } from '../../core/users/account-table.js';
import { fields, line } from '../../core/users/fields.js';
import { requireRevision, type Precondition } from '../../core/users/revision.js';
import {
  findTenant,
  findTenantByToken,
  insertTenant,
  newJoinToken,
  removeTenant,
  saveTenant,
  searchTenants,
  type Tenant,
} from '../../core/users/tenant-table.js';
import type { Db } from '../../storage/sql/tables.js';

type Dependencies = Pick<Services, 'roles' | 'clock' | 'database' | 'events'>;

const name = line(256).min(1);
/** For moving in with the tokens that clients already hold. */
const joinToken = z
  .string()
  .regex(/^[\x21-\x7e]{8,128}$/, 'Must be 8 to 128 ASCII characters, with no spaces.');

export const newTenantInput = z.strictObject({
  id: fields.tenant.optional(),
  name,
  joinToken: joinToken.optional(),
});
export const tenantChangeInput = z.strictObject({
  name: name.optional(),
  rotateJoinToken: z.boolean().optional(),
});

export async function listTenants(
  services: Dependencies,
  actor: Principal,
  query: PageQuery,
): Promise<Page<Tenant>> {
  requirePermission(actor, 'tenants.manage');
  const found = await services.database.read((db) =>
    searchTenants(db, { ...windowOf(query), only: tenantOf(actor) }),
  );
  return { ...found, page: query.page, pageSize: query.pageSize };
}

export function getTenant(services: Dependencies, actor: Principal, id: string): Promise<Tenant> {
  return services.database.read((db) => visibleTenant(db, actor, id));
}

/** Whoever knows it can register into the tenant, so it is for members, who could have joined with it, and managers. */
export async function joinTokenOf(
  services: Dependencies,
  viewer: Principal,
  tenant: string | null,
): Promise<string | null> {
  const { reach, rights } = viewer;
  const mayKnow = reach.allTenants ? hasPermission(rights, 'tenants.manage') : reach.tenant === tenant;
  if (tenant === null || !mayKnow) return null;
  return (await services.database.read((db) => findTenant(db, tenant)))?.joinToken ?? null;
}

export function createTenant(
  services: Dependencies,
  requester: Principal,
  input: z.output<typeof newTenantInput>,
): Promise<Tenant> {
  const tenant = {
    id: input.id ?? randomUUID(),
    name: input.name,
    joinToken: input.joinToken ?? newJoinToken(),
  };
  return writeAs(services, requester, async (tx, actor) => {
    requireAboveTenants(actor);
    if (await findTenant(tx, tenant.id)) throw taken('id');
    if (await findTenantByToken(tx, tenant.joinToken)) throw taken('joinToken');
    await insertTenant(tx, tenant, services.clock.now());
    return record(services, tx, 'tenant_created', actor, tenant);
  });
}

export function updateTenant(
  services: Dependencies,
  requester: Principal,
  id: string,
  input: z.output<typeof tenantChangeInput>,
  precondition: Precondition = {},
): Promise<Tenant> {
  return writeAs(services, requester, async (tx, actor) => {
    const before = await visibleTenant(tx, actor, id);
    requireRevision(before, precondition);
    const tenant = {
      id,
      name: input.name ?? before.name,
      joinToken: input.rotateJoinToken ? newJoinToken() : before.joinToken,
    };
    await saveTenant(tx, tenant);
    return record(services, tx, 'tenant_updated', actor, tenant, { rotated: input.rotateJoinToken });
  });
}

/** Only an empty one: a user left with no tenant would be an administrator of all of them. */
export function deleteTenant(
  services: Dependencies,
  requester: Principal,
  id: string,
  precondition: Precondition = {},
): Promise<Tenant> {
  return writeAs(services, requester, async (tx, actor) => {
    const tenant = await visibleTenant(tx, actor, id);
    requireAboveTenants(actor);
    requireRevision(tenant, precondition);
    if ((await searchAccounts(tx, { tenant: id, search: '', limit: 1, offset: 0 })).total > 0) {
      throw new GatewayError('CONFLICT', {
        message: 'The tenant still has users. Move or delete them first.',
      });
    }
    await removeTenant(tx, id);
    return record(services, tx, 'tenant_deleted', actor, tenant);
  });
}

async function visibleTenant(db: Db, actor: Principal, id: string): Promise<Tenant> {
  requirePermission(actor, 'tenants.manage');
  const tenant = reachesTenant(actor, id) ? await findTenant(db, id) : undefined;
  if (!tenant) throw new GatewayError('NOT_FOUND', { message: 'There is no such tenant.' });
  return tenant;
}

function requireAboveTenants(actor: Principal): void {
  requirePermission(actor, 'tenants.manage');
  if (actor.reach.allTenants) return;
  throw new GatewayError('FORBIDDEN', { message: "A tenant's administrator cannot add or remove tenants." });
}

function taken(field: string): GatewayError {
  return new GatewayError('CONFLICT', {
    message: `Another tenant has that ${field}.`,
    errors: [{ field, message: 'Is already taken.' }],
  });
}

async function record(
  services: Dependencies,
  tx: Db,
  type: 'tenant_created' | 'tenant_updated' | 'tenant_deleted',
  actor: Principal,
  tenant: Tenant,
  more = {},
): Promise<Tenant> {
  await services.events.emit(tx, {
    type,
    ...doneBy(actor),
    tenant: tenant.id,
    details: { id: tenant.id, name: tenant.name, ...more },
  });
  return tenant;
}
