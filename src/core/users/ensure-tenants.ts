import type { Db } from '../../storage/sql/tables.js';
import type { EventContext } from '../events/event.js';
import type { Services } from '../services.js';
import { findTenant, insertTenant, newJoinToken } from './tenant-table.js';

/** A tenant exists from the moment that a user is put in it. Its creation is audited like any other. */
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
