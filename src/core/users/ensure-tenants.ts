import type { Db } from '../../storage/sql/tables.js';
import type { EventContext } from '../events/event.js';
import type { Services } from '../services.js';
import { findTenant, insertTenant, newJoinToken } from './tenant-table.js';

/**
 * Creates any of the tenants that do not exist yet, because assigning a user to a tenant creates it. Each creation
 * is audited as usual.
 */
export async function ensureTenants(
  { events, clock }: Pick<Services, 'clock' | 'events'>,
  tx: Db,
  ids: readonly (string | null)[],
  { actor, client }: EventContext,
): Promise<void> {
  for (const id of new Set(ids)) {
    if (id === null || (await findTenant(tx, id))) continue;
    await insertTenant(tx, { id, name: id, joinToken: newJoinToken() }, clock.now());
    await events.emit(tx, { type: 'tenant_created', actor, client, tenant: id, details: { id, name: id } });
  }
}
