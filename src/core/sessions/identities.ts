import { isDeepStrictEqual } from 'node:util';
import { LRUCache } from 'lru-cache';
import { usableMemberships } from '../memberships/in-force.js';
import type { Membership } from '../memberships/membership.js';
import { restrictPermissions } from '../policy/access.js';
import type { Identity } from '../policy/identity.js';
import type { RoleCatalogue } from '../policy/roles.js';
import { rightsIn } from '../users/account.js';
import { effectiveUser, isSession, type Credential } from './bearer-credential.js';
import type { Lease, ResolvedIdentity, UsableMemberships } from './lease.js';
import type { VerifiedCredential } from './verifier.js';

const MAX_RECENT = 5000;
const MAX_SHARED_MEMBERSHIPS = 1000;

interface RecentIdentity {
  identity: Identity;
  revision: number;
  /** What the identities in other tenants are made from. */
  memberships: UsableMemberships;
}

/**
 * Makes identities. It returns the same object for as long as it can, because the headers and the signed assertion
 * are cached by that object.
 */
export class Identities {
  /** By credential, so that the request after a refresh gets the identity of the request that refreshed. */
  private readonly recent = new LRUCache<string, RecentIdentity>({ max: MAX_RECENT });
  /** For each identity, the same credential's identities in other tenants. Any change replaces the key. */
  private readonly inOtherTenants = new WeakMap<Identity, Map<string, Identity>>();
  private readonly sharedMemberships = new LRUCache<string, UsableMemberships>({
    max: MAX_SHARED_MEMBERSHIPS,
  });

  constructor(private currentRoles: RoleCatalogue) {}

  get roles(): RoleCatalogue {
    return this.currentRoles;
  }

  setRoles(roles: RoleCatalogue): void {
    this.currentRoles = roles;
    this.recent.clear();
  }

  resolve({ account, record }: VerifiedCredential<Credential>): ResolvedIdentity {
    const { roles } = this;
    const memberships = this.share(usableMemberships(account, record));
    const secondFactor = record.secondFactor === true;
    const bound = isSession(record) && record.binding ? (true as const) : undefined;
    const user = effectiveUser(record, account, roles, memberships[0]);
    const identity = isSession(record)
      ? { user, sessionId: record.id, secondFactor, bound, actorId: record.actor?.user.id }
      : { user, secondFactor, oauth: record.oauth };
    // The revision alone would miss a change that was made by hand in the database, and any change to a key.
    const current = { identity, revision: account.revision, memberships };
    const known = this.recent.get(record.id);
    if (known && isDeepStrictEqual(known, current)) return { identity: known.identity, memberships, roles };
    this.recent.set(record.id, current);
    return { identity, memberships, roles };
  }

  /** Returns the lease's identity under the current roles. This queries no store, since they may be down. */
  withCurrentRoles(lease: Lease): ResolvedIdentity {
    const { memberships } = lease;
    return { identity: this.inMembership(lease, memberships[0]), memberships, roles: this.roles };
  }

  /** Returns the lease's identity in the tenant, or undefined if its credential cannot act there. */
  inTenant(lease: Lease, tenant: string): Identity | undefined {
    const { identity } = lease;
    if (tenant === identity.user.tenant) return identity;
    const known = this.inOtherTenants.get(identity);
    const cached = known?.get(tenant);
    if (cached) return cached;
    const membership = lease.memberships.find((each) => each.tenant === tenant);
    if (!membership) return undefined;
    const created = this.inMembership(lease, membership);
    this.inOtherTenants.set(identity, (known ?? new Map<string, Identity>()).set(tenant, created));
    return created;
  }

  /** Most users have one membership that equals many others, and sharing it keeps the cache small. */
  private share(memberships: UsableMemberships): UsableMemberships {
    if (memberships.length > 1 || memberships[0].id !== null) return memberships;
    const key = JSON.stringify(memberships);
    const shared = this.sharedMemberships.get(key);
    if (!shared) this.sharedMemberships.set(key, memberships);
    return shared ?? memberships;
  }

  private inMembership({ identity, permissionLimit }: Lease, membership: Membership): Identity {
    const user = { ...identity.user, ...rightsIn(membership, this.roles) };
    return {
      ...identity,
      user: permissionLimit ? restrictPermissions(user, permissionLimit, this.roles) : user,
    };
  }
}
