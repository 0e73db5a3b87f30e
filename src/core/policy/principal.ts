import { GatewayError } from '../../base/errors.js';
import { ADMIN_ROLE } from '../../config/config.js';
import type { Client, EventContext } from '../events/event.js';
import { isSession, type Credential } from '../sessions/bearer-credential.js';
import type { SessionRecord } from '../sessions/record.js';
import { hasPermission } from './access.js';
import type { User } from './identity.js';

/** The tenants that a principal may see and change. Reach over all of them is stated, never inferred from a missing value. */
export type TenantReach = { allTenants: true } | { allTenants: false; tenant: string };

/** Who is acting, with what rights, and on what proof. Every use case that checks a right takes one. */
export interface Principal {
  /** Missing for the command line, as is `credential`. */
  user?: User;
  /** A session also says how and when the user signed in. */
  credential?: Credential;
  rights: Pick<User, 'roles' | 'permissions'>;
  reach: TenantReach;
  client: Client;
}

export interface UserPrincipal extends Principal {
  user: User;
  credential: Credential;
}

/** Whoever can run the command line can read and write the data anyway, so it has every right. */
export const COMMAND_LINE: Principal = {
  rights: { roles: [ADMIN_ROLE], permissions: [] },
  reach: { allTenants: true },
  client: {},
};

/** This is the one place that decides a user's reach: a user who is in no tenant reaches all of them. */
export function userPrincipal(user: User, credential: Credential, client: Client): UserPrincipal {
  const reach: TenantReach =
    user.tenant === null ? { allTenants: true } : { allTenants: false, tenant: user.tenant };
  return { user, credential, rights: user, reach, client };
}

export const isUser = (principal: Principal): principal is UserPrincipal => principal.user !== undefined;

/** Returns the principal if they are acting on their own account. */
export function asSelf(principal: Principal, userId: string): UserPrincipal | undefined {
  return isUser(principal) && principal.user.id === userId ? principal : undefined;
}

export function requirePermission({ rights }: Principal, permission: string): void {
  if (!hasPermission(rights, permission)) {
    throw new GatewayError('FORBIDDEN', { message: `This needs the permission ${permission}.` });
  }
}

export function sessionIdOf({ credential }: Principal): string | undefined {
  return credential && isSession(credential) ? credential.id : undefined;
}

/** A bearer credential can do its owner's work, but cannot manage their account. */
export function requireSession({ credential }: UserPrincipal): SessionRecord {
  if (isSession(credential)) return credential;
  throw new GatewayError('FORBIDDEN', {
    message: `This cannot be done with ${credential.type.withArticle}. Sign in.`,
  });
}

/** `null` stands for the users who are in no tenant. */
export function reachesTenant({ reach }: Principal, tenant: string | null): boolean {
  return reach.allTenants || reach.tenant === tenant;
}

/** Returns the tenant that a query must be limited to, or undefined if the principal reaches all tenants. */
export function tenantOf({ reach }: Principal): string | undefined {
  return reach.allTenants ? undefined : reach.tenant;
}

/** Returns the principal's part of an event. */
export function doneBy({ user, client }: Principal): Pick<EventContext, 'actor' | 'client'> {
  return { actor: user, client };
}
