// What an administrator can be offered.
import { isRefusal, Refusal } from '../../base/errors.js';
import { isAdmin } from './access.js';
import { tenantOf, type Caller } from './principal.js';
import type { Core } from '../services.js';
import { managedAccount } from '../users/managed-account.js';

/** Routes, upstreams and providers belong to no tenant, and `explain` can speak for any user. */
export const runsGateway = (caller: Caller): boolean =>
  isAdmin(caller.user) && tenantOf(caller) === undefined;

export function requireRunsGateway(caller: Caller): void {
  if (!runsGateway(caller))
    throw new Refusal('FORBIDDEN', { message: 'This needs the role admin, outside any tenant.' });
}

/** Refuses unless the caller may change the user. */
export async function checkManages(core: Core, caller: Caller, id: string): Promise<void> {
  await core.database.read((db) => managedAccount(core, db, caller, id));
}

export function manages(core: Core, caller: Caller, id: string): Promise<boolean> {
  return checkManages(core, caller, id).then(
    () => true,
    (error: unknown) => {
      if (isRefusal(error, 'FORBIDDEN')) return false;
      throw error;
    },
  );
}
