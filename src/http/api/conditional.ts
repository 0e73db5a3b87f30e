// Conditional requests on users and tenants (RFC 9110, section 13.1.1).
import type { Response } from 'express';
import type { User } from '../../core/policy/identity.js';
import { computeRevision, type Precondition } from '../../core/users/revision.js';
import type { Tenant } from '../../core/users/tenant-table.js';

/** Sets the response's `ETag` to the resource's revision, and returns the resource. */
export function withETag<Resource extends User | Tenant>(response: Response, resource: Resource): Resource {
  response.setHeader('ETag', `"${computeRevision(resource)}"`);
  return resource;
}

/**
 * Parses `If-Match`. A weak tag is accepted too, because a front proxy that compresses a response marks its `ETag`
 * as weak.
 */
export function ifMatch({ req: request }: Response): Precondition {
  const header = request.headers['if-match']?.trim();
  if (header === undefined || header === '*') return {};
  return { revisions: header.split(',').map((tag) => tag.trim().replace(/^(?:W\/)?"(.*)"$/, '$1')) };
}
