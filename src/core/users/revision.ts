// Optimistic concurrency control: an edit names the revision that it was based on, so it cannot silently undo
// another administrator's edit.
import { sha256 } from '../../base/digest.js';
import { GatewayError } from '../../base/errors.js';
import type { User } from '../policy/identity.js';
import type { Tenant } from './tenant-table.js';

export interface Precondition {
  /**
   * The change is made only if the current revision is one of these. If this is missing, the change is
   * unconditional.
   */
  revisions?: readonly string[];
}

/**
 * The revision is a hash of the visible fields rather than a counter, because a sign-in or logout can also write a
 * user's row and must not cause a conflict.
 */
export const computeRevision = (resource: User | Tenant): string =>
  sha256(JSON.stringify(resource)).slice(0, 22);

export function requireRevision(current: User | Tenant, { revisions }: Precondition): void {
  if (revisions && !revisions.includes(computeRevision(current)))
    throw new GatewayError('PRECONDITION_FAILED');
}
