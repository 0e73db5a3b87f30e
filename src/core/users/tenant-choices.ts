// The tenants that an administrator can put a user in. The list needs only `users.manage`, so it holds no join tokens.
import { invalidField } from '../../base/errors.js';
import { requirePermission, tenantRestriction, type UserPrincipal } from '../policy/principal.js';
import type { Services } from '../services.js';
import { findTenant, findTenantsNamed, searchTenants } from './tenant-table.js';

type Dependencies = Pick<Services, 'database'>;

const MAX_CHOICES = 500;

export interface TenantChoice {
  id: string;
  name: string;
}

/** Returns the tenants sorted by name, or undefined if there are too many for a list. */
export async function tenantChoices(
  services: Dependencies,
  principal: UserPrincipal,
): Promise<TenantChoice[] | undefined> {
  requirePermission(principal, 'users.manage');
  const query = { only: tenantRestriction(principal), search: '', limit: MAX_CHOICES, offset: 0 };
  const { items, total } = await services.database.read((db) => searchTenants(db, query));
  if (total > MAX_CHOICES) return undefined;
  return items.map(({ id, name }) => ({ id, name })).sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

/** The id of the one tenant that has this id, or else this name. */
export async function existingTenantId(
  services: Dependencies,
  principal: UserPrincipal,
  idOrName: string,
): Promise<string> {
  requirePermission(principal, 'users.manage');
  // A tenant's administrator learns nothing of the others here: the change itself refuses them all alike.
  if (tenantRestriction(principal) !== undefined) return idOrName;
  if (await services.database.read((db) => findTenant(db, idOrName))) return idOrName;
  const [named, another] = await services.database.read((db) => findTenantsNamed(db, idOrName));
  if (another) throw invalidField('tenant', 'Several tenants have that name. Give the ID.');
  if (!named) throw invalidField('tenant', 'There is no such tenant. Create it under Tenants first.');
  return named.id;
}
