import { GatewayError } from '../../base/errors.js';
import type { Db } from '../../storage/sql/tables.js';
import { outranks, reservedRole } from '../policy/grants.js';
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

/** A user whom the actor may see. One of another tenant is answered for exactly as if there were none. */
export async function visibleAccount(
  db: Db,
  actor: Principal,
  id: string,
  permission = 'users.read',
): Promise<Account> {
  requirePermission(actor, permission);
  const account = await findAccount(db, id);
  if (!account || !reachesTenant(actor, account.tenant)) {
    throw new GatewayError('NOT_FOUND', { message: 'There is no such user.' });
  }
  return account;
}

/** A user whom the actor may change. */
export async function managedAccount(
  services: Pick<Services, 'roles'>,
  db: Db,
  actor: Principal,
  id: string,
): Promise<Account> {
  const account = await visibleAccount(db, actor, id, 'users.manage');
  // A key that could set its owner's password would have no limits and no end.
  const self = asSelf(actor, id);
  if (self) requireSession(self);
  if (!outranks(services, actor, account.roles)) {
    throw new GatewayError('FORBIDDEN', { message: 'This user has a permission that you do not have.' });
  }
  // Setting a holder's password would give the role to the actor, and disabling them would take it away.
  const reserved = self ? undefined : reservedRole(services, actor, account.roles);
  if (reserved !== undefined) {
    throw new GatewayError('FORBIDDEN', {
      message: `This user has the role ${reserved}, which you cannot give or take.`,
    });
  }
  if (id === ROOT_ID && isUser(actor) && !self) {
    throw new GatewayError('FORBIDDEN', { message: 'Only root can do this to root.' });
  }
  return account;
}

export function refuseRoot({ id }: Account): void {
  if (id !== ROOT_ID) return;
  throw new GatewayError('FORBIDDEN', {
    message: 'Root is built in. Change the root key, or turn root off with `root: false`.',
  });
}
