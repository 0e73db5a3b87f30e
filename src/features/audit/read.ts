import { toIsoDate } from '../../base/clock.js';
import type { AuditEvent } from '../../core/events/audit-record.js';
import type { Page } from '../../core/paging.js';
import { doneBy, requirePermission, tenantOf, type Principal } from '../../core/policy/principal.js';
import { writeAs } from '../../core/policy/write-as.js';
import type { Services } from '../../core/services.js';
import { toEventFilter, type AuditFilter } from './filter.js';
import { countOverTime, findEvents, streamEvents, type Found } from './queries.js';

type Dependencies = Pick<Services, 'roles' | 'clock' | 'database' | 'events'>;

/** The newest first, with a summary of all pages. */
export async function searchAudit(
  services: Dependencies,
  actor: Principal,
  { page, pageSize, ...filter }: AuditFilter & { page: number; pageSize: number },
): Promise<Page<AuditEvent> & Pick<Found, 'summary'>> {
  requirePermission(actor, 'audit.read');
  const window = { offset: (page - 1) * pageSize, limit: pageSize };
  const { items, total, summary } = await findEvents(services, toEventFilter(actor, filter), window);
  return { items, total, page, pageSize, summary };
}

export interface SignInCount {
  /** When the step begins. */
  at: string;
  signIns: number;
  failures: number;
}

/** The last `steps` steps of `step` milliseconds, the oldest first. The last is the one now running. */
export async function countSignIns(
  services: Dependencies,
  actor: Principal,
  { step, steps }: { step: number; steps: number },
): Promise<SignInCount[]> {
  requirePermission(actor, 'audit.read');
  const from = (Math.floor(services.clock.now() / step) - steps + 1) * step;
  const filter = { tenant: tenantOf(actor), types: ['login_success', 'login_failed'], from };
  const counts = await countOverTime(services.database, filter, step);
  return Array.from({ length: steps }, (_, index) => ({
    at: toIsoDate(from + index * step),
    signIns: counts.get(index)?.login_success ?? 0,
    failures: counts.get(index)?.login_failed ?? 0,
  }));
}

/** Refuses at once, or gives the events, the newest first. The export is on record before the first of them. */
export function exportAudit(
  services: Dependencies,
  requester: Principal,
  filter: AuditFilter,
): AsyncIterable<AuditEvent> {
  const permittedFilter = (actor: Principal) => {
    requirePermission(actor, 'audit.export');
    return toEventFilter(actor, filter);
  };
  permittedFilter(requester);
  return (async function* () {
    const allowed = await writeAs(services, requester, async (tx, actor) => {
      await services.events.emit(tx, { type: 'audit_exported', ...doneBy(actor), details: { filter } });
      return permittedFilter(actor);
    });
    yield* streamEvents(services, allowed);
  })();
}
