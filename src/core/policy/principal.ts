import type { Account } from '../users/account.js';
import type { Client } from '../events/audit-log.js';
import { GatewayError } from '../../base/errors.js';
import { hasPermission, isAdmin } from './access.js';
import type { User } from './identity.js';
import type { SessionRecord } from '../sessions/record.js';
import type { Services } from '../services.js';

/** A signed-in user at work. */
export interface UserPrincipal {
  user: User;
  /** Missing for an API key. */
  sessionRecord?: SessionRecord;
  apiKeyId?: string;
  client: Client;
}

/** Who runs an administrative flow. Whoever can run the command line holds the data anyway. */
export type Principal = UserPrincipal | 'command-line';

export function requirePermission(actor: Principal, permission: string): void {
  if (actor !== 'command-line' && !hasPermission(actor.user, permission)) {
    throw new GatewayError('FORBIDDEN', { message: `This needs the permission ${permission}.` });
  }
}

/** A key can do its owner's work, but not look after their account. */
export function requireSession({ sessionRecord: session }: UserPrincipal): SessionRecord {
  if (!session)
    throw new GatewayError('FORBIDDEN', { message: 'This cannot be done with an API key. Sign in.' });
  return session;
}

/** The only tenant that the actor may see or touch, if they are tied to one. */
export function tenantOf(actor: Principal): string | undefined {
  return actor === 'command-line' ? undefined : (actor.user.tenant ?? undefined);
}

/** Whether the actor has every permission that the roles grant. */
export function outranks(services: Services, actor: Principal, roles: string[]): boolean {
  if (actor === 'command-line' || isAdmin(actor.user)) return true;
  const { user } = actor;
  return (
    !isAdmin({ roles }) && services.roles.permissionsOf(roles).every((each) => hasPermission(user, each))
  );
}

/** Whether the actor may give the role or take it away. */
export function mayGrant(services: Services, actor: Principal, role: string): boolean {
  return outranks(services, actor, [role]) && reservedRole(services, actor, [role]) === undefined;
}

/** The first of the roles whose `grantedBy` leaves the actor out. */
export function reservedRole(services: Services, actor: Principal, roles: string[]): string | undefined {
  if (actor === 'command-line' || isAdmin(actor.user)) return undefined;
  const isHeld = (role: string) => actor.user.roles.includes(role);
  return roles.find((role) => services.roles.roles.get(role)?.grantedBy?.some(isHeld) === false);
}

/** Refuses a profile that would give its user more than the actor may, or put them out of the actor's reach. */
export function requireGrantable(
  services: Services,
  actor: Principal,
  { roles, tenant }: Pick<User, 'roles' | 'tenant'>,
  formerRoles: string[] = [],
): void {
  if (!outranks(services, actor, roles)) {
    throw new GatewayError('FORBIDDEN', { message: 'You cannot grant a permission that you do not have.' });
  }
  const changed = [...roles, ...formerRoles].filter(
    (role) => roles.includes(role) !== formerRoles.includes(role),
  );
  const reserved = reservedRole(services, actor, changed);
  if (reserved !== undefined) {
    throw new GatewayError('FORBIDDEN', { message: `You cannot give or take the role ${reserved}.` });
  }
  if (tenant !== (tenantOf(actor) ?? tenant)) {
    throw new GatewayError('FORBIDDEN', { message: 'You can manage users only in your own tenant.' });
  }
}

/** The actor's part of an audit entry. */
export function doneBy(actor: Principal): { actor?: User; client?: Client } {
  return actor === 'command-line' ? {} : { actor: actor.user, client: actor.client };
}

/** The actor, if they are acting on their own account. */
export function asSelf(actor: Principal, userId: string): UserPrincipal | undefined {
  return actor !== 'command-line' && actor.user.id === userId ? actor : undefined;
}

/** What to record when the actor gives a user an address or credentials. `userId` is left out for a new user. */
export function provenanceOfChange(
  actor: Principal,
  changes: { email: boolean; credentials: boolean },
  userId = '',
): Partial<Pick<Account, 'emailProvenance' | 'credentialsSetByTenant'>> {
  const tenant = tenantOf(actor);
  if (tenant === undefined) return changes.email ? { emailProvenance: 'administrator' } : {};
  const isOwn = asSelf(actor, userId) !== undefined;
  return {
    ...(changes.email && { emailProvenance: isOwn ? 'self' : 'tenant' }),
    ...(changes.credentials && !isOwn && { credentialsSetByTenant: tenant }),
  };
}
