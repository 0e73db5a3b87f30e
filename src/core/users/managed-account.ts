import { GatewayError } from '../../base/errors.js';
import type { Db } from '../../storage/sql/tables.js';
import { findUngrantableRole, hasAllPermissionsOf } from '../policy/grants.js';
import {
  asSelf,
  isUser,
  reachesTenant,
  requirePermission,
  requireSession,
  type Principal,
} from '../policy/principal.js';
import type { Services } from '../services.js';
import { ROOT_ID, type Account } from './account.js';
import { findAccount } from './account-table.js';

/**
 * Returns an account that the principal may see. An account in another tenant gets the same 404 as one that does
 * not exist.
 */
export async function requireVisibleAccount(
  db: Db,
  principal: Principal,
  id: string,
  permission = 'users.read',
): Promise<Account> {
  requirePermission(principal, permission);
  const account = await findAccount(db, id);
  if (!account || !reachesTenant(principal, account.tenant)) {
    throw new GatewayError('NOT_FOUND', { message: 'There is no such user.' });
  }
  return account;
}

/** Returns an account that the principal may change, or throws. */
export async function requireManageableAccount(
  services: Pick<Services, 'roles'>,
  db: Db,
  principal: Principal,
  id: string,
): Promise<Account> {
  const account = await requireVisibleAccount(db, principal, id, 'users.manage');
  // A bearer credential that could set its owner's password could escape its own permission limits and expiry.
  const self = asSelf(principal, id);
  if (self) requireSession(self);
  if (!hasAllPermissionsOf(services, principal, account.roles)) {
    throw new GatewayError('FORBIDDEN', { message: 'This user has a permission that you do not have.' });
  }
  // Setting the password of a user with such a role would give it to the principal, and disabling the user would
  // remove it.
  const reserved = self ? undefined : findUngrantableRole(services, principal, account.roles);
  if (reserved !== undefined) {
    throw new GatewayError('FORBIDDEN', {
      message: `This user has the role ${reserved}, which you cannot give or take.`,
    });
  }
  if (id === ROOT_ID && isUser(principal) && !self) {
    throw new GatewayError('FORBIDDEN', { message: 'Only root can do this to root.' });
  }
  return account;
}

export function requireNotRoot({ id }: Account): void {
  if (id !== ROOT_ID) return;
  throw new GatewayError('FORBIDDEN', {
    message: 'Root is built in. Change the root key, or turn root off with `root: false`.',
  });
}
