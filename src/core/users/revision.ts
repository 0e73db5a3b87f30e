// Lets an edit say which state it was based on, so that it cannot silently undo another administrator's.
import type { Tenant } from './tenant-table.js';
import { sha256 } from '../../base/digest.js';
import { GatewayError } from '../../base/errors.js';
import type { User } from '../policy/identity.js';

export interface Precondition {
  /** The change is made only if the current revision is among these. Left out, it is made whatever that is. */
  revisions?: readonly string[];
}

/** A hash of what is shown, not a counter: a sign-in or a logout also writes a user's row, and conflicts with nothing. */
export const revisionOf = (shown: User | Tenant): string => sha256(JSON.stringify(shown)).slice(0, 22);

export function requireRevision(current: User | Tenant, { revisions }: Precondition): void {
  if (revisions && !revisions.includes(revisionOf(current))) throw new GatewayError('PRECONDITION_FAILED');
}
