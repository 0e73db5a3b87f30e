import type { Identity } from '../policy/identity.js';
import type { Credential } from './bearer-credential.js';
import type { VerifiedCredential } from './verifier.js';

/** Told the new identity when the user changes, and nothing when the session ends. */
export type Holder = (identity: Identity | undefined) => void;

/** Leave to treat a session or a key as live for a few seconds without asking the stores. */
export class Lease {
  /** Whether a request has relied on it since it was last checked. */
  used = false;
  renewing = false;
  ended = false;
  /** Open streams, which keep it renewed. */
  holders?: Set<Holder>;

  constructor(
    public verified: VerifiedCredential<Credential>,
    public identity: Identity,
    /** When the token that it was granted for was issued. */
    readonly issuedAt: number,
  ) {}

  get held(): boolean {
    return this.holders !== undefined && this.holders.size > 0;
  }

  update(verified: VerifiedCredential<Credential>, identity: Identity): void {
    const changed = identity !== this.identity;
    this.verified = verified;
    this.identity = identity;
    if (changed) this.holders?.forEach((holder) => holder(identity));
  }

  end(): void {
    this.ended = true;
    const { holders } = this;
    this.holders = undefined;
    holders?.forEach((holder) => holder(undefined));
  }
}
