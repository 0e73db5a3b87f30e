import type { CsvColumns } from '../../base/csv.js';
import type { AuditEvent } from '../../core/events/audit-record.js';
import { nameOf } from '../../core/events/describe.js';

export const AUDIT_COLUMNS: CsvColumns<AuditEvent> = {
  id: ({ id }) => id,
  at: ({ at }) => at,
  type: ({ type }) => type,
  description: ({ description }) => description,
  actor: ({ actor }) => actor && nameOf(actor),
  actorId: ({ actor }) => actor?.id,
  actorUsername: ({ actor }) => actor?.username,
  actorEmail: ({ actor }) => actor?.email,
  target: ({ target }) => target && nameOf(target),
  targetId: ({ target }) => target?.id,
  targetUsername: ({ target }) => target?.username,
  targetEmail: ({ target }) => target?.email,
  tenant: ({ tenant }) => tenant,
  address: ({ address }) => address,
  userAgent: ({ userAgent }) => userAgent,
  count: ({ count }) => count,
  details: ({ details }) => JSON.stringify(details),
};
