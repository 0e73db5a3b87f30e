import type { Account } from '../users/account.js';
import type { IdentifierKind } from '../users/identifiers.js';

export interface PasswordOffer {
  method: 'password' | 'pin';
  /** Tried in order, for a form that has one field for all of them. */
  kinds: readonly IdentifierKind[];
  identifier: string;
  secret: string;
}

/** A place where users and their passwords are kept. */
export interface Directory {
  /** Returns the user that the offer names, with a check that the caller runs under the throttle. */
  lookUp(offer: PasswordOffer): Promise<DirectoryEntry>;
}

export interface DirectoryEntry {
  /** Missing for an unknown user. */
  account?: Account;
  /** What the throttle counts an unknown user under. */
  name: string;
  /** Returns the account if the secret is right. For an unknown user it must take as long as for a wrong secret. */
  checkSecret(): Promise<Account | undefined>;
}
