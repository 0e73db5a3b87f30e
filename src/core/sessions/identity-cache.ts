import { LRUCache } from 'lru-cache';
import type { Clock } from '../../base/clock.js';
import type { Identity } from '../policy/identity.js';
import type { RoleCatalogue } from '../policy/roles.js';
import { isSession, userThrough, type Credential } from './bearer-credential.js';
import type { Changes } from './changes.js';
import { Lease, type Holder } from './lease.js';
import { UnknownFormat } from './record.js';
import { isWithinLifetime } from './rotation.js';
import type { CredentialVerifier, VerifiedCredential } from './verifier.js';

const MAX_SESSIONS = 20_000;
/** With the tick, this keeps a revocation whose announcement was lost under five seconds. */
const MAX_LEASE_MS = 4500;
const MIN_LEASE_MS = 1000;
const TICK = 200;
const PRUNE_INTERVAL = 10_000;
/** Longer than one look-up takes to time out, so that while renewals keep failing the outage has no gaps. */
const OUTAGE_MEMORY = 2000;

export interface CachedAccess {
  lease: Lease;
  /** The refresh cookie that came with the access token. A successor must reach the store. */
  refreshToken: string;
  accessExpiresAt: number;
}

interface Dependencies {
  verifier: CredentialVerifier;
  changes: Changes;
  clock: Clock;
  outageGrace: number;
  roles: RoleCatalogue;
}

/** What lets a warm request through with no I/O and no cryptography. */
export class IdentityCache {
  private readonly byToken = new LRUCache<string, CachedAccess>({ max: MAX_SESSIONS });
  /** An identity outlives its leases, and with it the headers and assertion made from it. */
  private readonly bySession = new LRUCache<string, { identity: Identity; revision: number }>({
    max: MAX_SESSIONS,
  });
  /** The leases to keep renewed: those used since their last check, and those held. */
  private readonly active = new Set<Lease>();
  private readonly leaseTime: number;
  private readonly timers = [
    setInterval(() => this.renewDue(), TICK).unref(),
    setInterval(() => this.prune(), PRUNE_INTERVAL).unref(),
  ];
  private failedAt = -Infinity;
  private roles: RoleCatalogue;

  constructor(private readonly dependencies: Dependencies) {
    this.roles = dependencies.roles;
    this.leaseTime = Math.min(MAX_LEASE_MS, Math.max(MIN_LEASE_MS, dependencies.outageGrace));
  }

  find(accessToken: string, refreshToken: string): CachedAccess | undefined {
    const cached = this.byToken.get(accessToken);
    if (cached?.refreshToken !== refreshToken) return undefined;
    const now = this.dependencies.clock.now();
    const { lease } = cached;
    if (now >= cached.accessExpiresAt || lease.ended || !this.isGood(lease, now)) return undefined;
    if (!lease.used) {
      lease.used = true;
      this.active.add(lease);
    }
    return cached;
  }

  lease(verified: VerifiedCredential<Credential>, issuedAt: number): Lease {
    this.noteSuccess(verified.record);
    return new Lease(verified, this.identityOf(verified), issuedAt);
  }

  remember(accessToken: string, cached: CachedAccess): void {
    this.byToken.set(detach(accessToken), { ...cached, refreshToken: detach(cached.refreshToken) });
  }

  /** Keeps the lease renewed, whatever becomes of its token, until `release`. */
  hold(lease: Lease, holder: Holder): void {
    if (lease.ended) return holder(undefined);
    (lease.holders ??= new Set()).add(holder);
    this.active.add(lease);
  }

  release(lease: Lease, holder: Holder): void {
    lease.holders?.delete(holder);
  }

  /** After a store has failed, and until a look-up works again, leases stretch to the outage grace. */
  noteFailure(error: unknown): void {
    if (!(error instanceof UnknownFormat)) this.failedAt = this.dependencies.clock.now();
  }

  /** Applies new roles to every cached identity without the stores, which may be down. */
  useRoles(roles: RoleCatalogue): void {
    this.roles = roles;
    this.bySession.clear();
    const leases = new Set([...this.active, ...[...this.byToken.values()].map(({ lease }) => lease)]);
    for (const lease of leases) lease.update(lease.verified, this.identityOf(lease.verified));
  }

  close(): void {
    this.timers.forEach(clearInterval);
  }

  private isGood({ verified }: Lease, now: number): boolean {
    if (this.dependencies.changes.since(verified.mark, verified.record)) return false;
    verified.mark = this.dependencies.changes.mark;
    // A clock that is set back must not lengthen a lease.
    const age = Math.abs(now - verified.checkedAt);
    if (age < this.leaseTime) return true;
    return age < this.dependencies.outageGrace && Math.abs(now - this.failedAt) < OUTAGE_MEMORY;
  }

  /** A key is looked up in the database alone, which says nothing of the session store. */
  private noteSuccess(credential: Credential): void {
    if (isSession(credential)) this.failedAt = -Infinity;
  }

  private identityOf({ account, record }: VerifiedCredential<Credential>): Identity {
    const secondFactor = isSession(record) && record.secondFactor === true;
    const known = this.bySession.get(record.id);
    if (known?.revision === account.revision && known.identity.secondFactor === secondFactor)
      return known.identity;
    const user = userThrough(record, account, this.roles);
    const identity = isSession(record)
      ? { user, sessionId: record.id, secondFactor }
      : { user, secondFactor };
    this.bySession.set(record.id, { identity, revision: account.revision });
    return identity;
  }

  /** Every refresh leaves a dead token behind, so without this even a few users would fill the cache. */
  private prune(): void {
    const now = this.dependencies.clock.now();
    const inUse = new Set([...this.active].map(({ verified }) => verified.record.id));
    for (const [token, { lease, accessExpiresAt }] of [...this.byToken.entries()]) {
      if (now >= accessExpiresAt || lease.ended) this.byToken.delete(token);
      else inUse.add(lease.verified.record.id);
    }
    for (const id of [...this.bySession.keys()]) if (!inUse.has(id)) this.bySession.delete(id);
  }

  private renewDue(): void {
    const now = this.dependencies.clock.now();
    for (const lease of this.active) {
      const { checkedAt, mark, record } = lease.verified;
      if (lease.ended || !(lease.used || lease.held)) {
        this.active.delete(lease);
      } else if (
        Math.abs(now - checkedAt) > (this.leaseTime * 2) / 3 ||
        this.dependencies.changes.since(mark, record)
      ) {
        if (!lease.renewing) void this.renew(lease);
      }
    }
  }

  private async renew(lease: Lease): Promise<void> {
    const { verifier, clock } = this.dependencies;
    lease.renewing = true;
    try {
      const { record } = lease.verified;
      const verified = await (isSession(record)
        ? verifier.of(record)
        : verifier.ofBearer(record.type, record));
      this.noteSuccess(record);
      lease.used = false;
      if (
        verified &&
        (!isSession(verified.record) || isWithinLifetime(verified.record, lease.issuedAt, clock.now()))
      ) {
        lease.update(verified, this.identityOf(verified));
      } else {
        lease.end();
      }
    } catch (error) {
      this.noteFailure(error);
      if (!this.isGood(lease, clock.now())) lease.end();
    } finally {
      lease.renewing = false;
    }
  }
}

/** V8 keeps a whole Cookie header alive for as long as any slice of it lives. */
function detach(text: string): string {
  return Buffer.from(text, 'latin1').toString('latin1');
}
