import { hasChangedMemberships, type Membership } from '../memberships/membership.js';
import type { Identity } from '../policy/identity.js';
import type { RoleCatalogue } from '../policy/roles.js';
import { isSession, type Credential, type CredentialType } from './bearer-credential.js';
import { registeringUntil } from './binding.js';
import type { SessionActor, SessionRef } from './record.js';
import { lifetimeEnd } from './rotation.js';
import type { VerifiedCredential } from './verifier.js';

/** Called with the new identity when the user changes, and with undefined when the session ends. */
export type LeaseListener = (identity: Identity | undefined) => void;

/** The memberships that a credential may act in. The first is the one that it acts in by default. */
export type UsableMemberships = readonly [Membership, ...Membership[]];

/** An identity, with the version of the config's roles that gave it its permissions. */
export interface ResolvedIdentity {
  identity: Identity;
  roles: RoleCatalogue;
  memberships: UsableMemberships;
}

/**
 * A lease allows a session or bearer credential to be treated as valid without querying the stores. A node holds one
 * for each active user, so it keeps neither the account nor the session's record.
 */
export class Lease implements SessionRef {
  readonly id: string;
  readonly userId: string;
  /** Undefined for a session. */
  readonly type: CredentialType | undefined;
  readonly actor: SessionActor | undefined;

  /** The session that a bearer credential ends with. A new sign-in in the same browser can take its place. */
  sessionId: string | undefined;
  identity!: Identity;
  roles!: RoleCatalogue;
  memberships!: UsableMemberships;
  hasChangedMemberships!: boolean;
  /** The permissions that a bearer credential is limited to. */
  permissionLimit!: readonly string[] | null;

  /** The time, and the change tracker's mark, from just before the stores were queried. */
  checkedAt!: number;
  readMark!: number;
  /** The change tracker's mark up to which the credential is known to be unchanged. */
  mark!: number;
  /** When a recheck at the user's source should start. */
  recheckAt!: number;
  /** The earliest deadline of the session, its actor's session, the key or a recheck. */
  validUntil!: number;
  /** The deadline that nothing can put off, so it holds during an outage too. */
  expiresAt!: number;
  /** Set for a new session, which its browser may be about to bind to the device. */
  registeringUntil!: number | undefined;

  renewing = false;
  ended = false;
  /** One listener for each open stream. The lease is renewed for as long as it has any. */
  listeners?: Set<LeaseListener>;

  constructor(
    verified: VerifiedCredential<Credential>,
    resolved: ResolvedIdentity,
    /** The issue time of the token that the lease was created for. */
    readonly issuedAt: number,
  ) {
    const { record, account } = verified;
    this.id = record.id;
    this.userId = account.id;
    this.type = isSession(record) ? undefined : record.type;
    this.actor = isSession(record) ? record.actor : undefined;
    this.update(verified, resolved);
  }

  get held(): boolean {
    return this.listeners !== undefined && this.listeners.size > 0;
  }

  update(verified: VerifiedCredential<Credential>, resolved: ResolvedIdentity): void {
    const { record, account, actor, recheck } = verified;
    this.sessionId = isSession(record) ? undefined : record.sessionId;
    this.hasChangedMemberships = hasChangedMemberships(account);
    this.permissionLimit = isSession(record) ? null : record.permissions;
    this.checkedAt = verified.checkedAt;
    this.mark = this.readMark = verified.mark;
    this.recheckAt = recheck?.startAt ?? Infinity;
    this.expiresAt = record.expiresAt ?? Infinity;
    this.validUntil = Math.min(
      isSession(record) ? lifetimeEnd(record, this.issuedAt) : this.expiresAt,
      actor ? lifetimeEnd(actor.record, 0) : Infinity,
      recheck?.validUntil ?? Infinity,
    );
    this.registeringUntil = isSession(record) ? registeringUntil(record, verified.checkedAt) : undefined;
    this.setIdentity(resolved);
  }

  setIdentity({ identity, roles, memberships }: ResolvedIdentity): void {
    const changed = identity !== this.identity;
    this.identity = identity;
    this.roles = roles;
    this.memberships = memberships;
    if (changed) this.listeners?.forEach((listener) => listener(identity));
  }

  end(): void {
    this.ended = true;
    const { listeners } = this;
    this.listeners = undefined;
    listeners?.forEach((listener) => listener(undefined));
  }
}
