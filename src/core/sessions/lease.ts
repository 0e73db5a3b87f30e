import type { Identity } from '../policy/identity.js';
import type { Credential } from './bearer-credential.js';
import type { VerifiedCredential } from './verifier.js';

/** Called with the new identity when the user changes, and with undefined when the session ends. */
export type LeaseListener = (identity: Identity | undefined) => void;

/**
 * A lease allows a session or bearer credential to be treated as valid for a few seconds without querying the
 * stores.
 */
export class Lease {
  /** Whether a request has used the lease since it was last checked against the stores. */
  used = false;
  renewing = false;
  ended = false;
  /** One listener for each open stream. The lease is renewed for as long as it has any. */
  listeners?: Set<LeaseListener>;

  constructor(
    public verified: VerifiedCredential<Credential>,
    public identity: Identity,
    /** The issue time of the token that the lease was created for. */
    readonly issuedAt: number,
  ) {}

  get held(): boolean {
    return this.listeners !== undefined && this.listeners.size > 0;
  }

  update(verified: VerifiedCredential<Credential>, identity: Identity): void {
    const changed = identity !== this.identity;
    this.verified = verified;
    this.identity = identity;
    if (changed) this.listeners?.forEach((listener) => listener(identity));
  }

  end(): void {
    this.ended = true;
    const { listeners } = this;
    this.listeners = undefined;
    listeners?.forEach((listener) => listener(undefined));
  }
}
