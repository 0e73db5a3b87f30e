import { findTenantByToken } from '../../core/users/tenant-table.js';
import type { Client } from '../../core/events/audit-log.js';
import type { Services } from '../../core/services.js';

/** The name of the tenant that a join token is for. Wrong tokens are throttled, since some are chosen by hand. */
export async function invitingTenantName(
  services: Pick<Services, 'database' | 'throttle'>,
  joinToken: string,
  { address }: Client,
): Promise<string | undefined> {
  const tenant = await services.throttle.guard({ kind: 'registration', address }, () =>
    services.database.read((db) => findTenantByToken(db, joinToken)),
  );
  return tenant?.name;
}
