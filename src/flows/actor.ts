import type { Client } from '../audit/audit-log.js';
import { Refusal } from '../base/errors.js';
import { hasPermission, isAdmin } from '../policy/access.js';
import type { User } from '../policy/identity.js';
import type { SessionRecord } from '../sessions/record.js';
import type { Core } from './core.js';

/** A signed-in user at work. */
export interface Caller {
  user: User;
  /** Missing for an API key. */
  sessionRecord?: SessionRecord;
  client: Client;
}

/** Who runs an administrative flow. Whoever can run the command line holds the data anyway. */
export type Actor = Caller | 'command-line';

export function requirePermission(actor: Actor, permission: string): void {
  if (actor !== 'command-line' && !hasPermission(actor.user, permission)) {
    throw new Refusal('FORBIDDEN', { message: `This needs the permission ${permission}.` });
  }
}

/** A key can do its owner's work, but not look after their account. */
export function sessionOf({ sessionRecord: session }: Caller): SessionRecord {
  if (!session) throw new Refusal('FORBIDDEN', { message: 'This cannot be done with an API key. Sign in.' });
  return session;
}

/** The only tenant that the actor may see or touch, if they are tied to one. */
export function tenantOf(actor: Actor): string | undefined {
  return actor === 'command-line' ? undefined : (actor.user.tenant ?? undefined);
}

/** Whether the actor has every permission that the roles grant. */
export function outranks(core: Core, actor: Actor, roles: string[]): boolean {
  if (actor === 'command-line' || isAdmin(actor.user)) return true;
  const { user } = actor;
  return !isAdmin({ roles }) && core.roles.permissionsOf(roles).every((each) => hasPermission(user, each));
}

/** Refuses a profile that would give its user more than the actor has, or put them out of the actor's reach. */
export function requireGrantable(
  core: Core,
  actor: Actor,
  { roles, tenant }: Pick<User, 'roles' | 'tenant'>,
): void {
  if (!outranks(core, actor, roles)) {
    throw new Refusal('FORBIDDEN', { message: 'You cannot grant a permission that you do not have.' });
  }
  if (tenant !== (tenantOf(actor) ?? tenant)) {
    throw new Refusal('FORBIDDEN', { message: 'You can manage users only in your own tenant.' });
  }
}

/** The actor's part of an audit entry. */
export function doneBy(actor: Actor): { actor?: User; client?: Client } {
  return actor === 'command-line' ? {} : { actor: actor.user, client: actor.client };
}
