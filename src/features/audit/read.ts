import { toIsoDate } from '../../base/clock.js';
import type { AuditEvent } from '../../core/events/audit-record.js';
import type { Page } from '../../core/paging.js';
import {
  actorAndClient,
  requirePermission,
  tenantRestriction,
  type Principal,
} from '../../core/policy/principal.js';
import { writeAs } from '../../core/policy/write-as.js';
import type { Services } from '../../core/services.js';
import { toEventFilter, type AuditFilter } from './filter.js';
import { countOverTime, findEvents, findTargets, streamEvents, type EventSearchResult } from './queries.js';

type Dependencies = Pick<Services, 'roles' | 'clock' | 'database' | 'events'>;

/** Returns one page of events, the newest first, with a summary of all pages. */
export async function searchAudit(
  services: Dependencies,
  principal: Principal,
  { page, pageSize, ...filter }: AuditFilter & { page: number; pageSize: number },
  signal?: AbortSignal,
): Promise<Page<AuditEvent> & Pick<EventSearchResult, 'summary'>> {
  requirePermission(principal, 'audit.read');
  const window = { offset: (page - 1) * pageSize, limit: pageSize };
  const { items, total, summary } = await findEvents(
    services,
    { ...toEventFilter(principal, filter), signal },
    window,
  );
  return { items, total, page, pageSize, summary };
}

export interface SignInCount {
  /** When the interval begins. */
  at: string;
  signIns: number;
  failures: number;
}

/**
 * Counts sign-ins in the last `steps` intervals of `step` milliseconds, the oldest first. The last interval is the
 * current one.
 */
export async function countSignIns(
  services: Dependencies,
  principal: Principal,
  { step, steps }: { step: number; steps: number },
  signal?: AbortSignal,
): Promise<SignInCount[]> {
  requirePermission(principal, 'audit.read');
  const from = (Math.floor(services.clock.now() / step) - steps + 1) * step;
  const filter = {
    tenant: tenantRestriction(principal),
    types: ['login_success', 'login_failed'],
    from,
    signal,
  };
  const counts = await countOverTime(services.database, filter, step);
  return Array.from({ length: steps }, (_, index) => ({
    at: toIsoDate(from + index * step),
    signIns: counts.get(index)?.login_success ?? 0,
    failures: counts.get(index)?.login_failed ?? 0,
  }));
}

export interface RecentEvents {
  type: string;
  /** The `reason` in the events' details. */
  reason?: string;
  /** How far to look back, in milliseconds. */
  period: number;
}

/** Returns up to `limit` users who are the targets of such events, the most recent first. */
export function findRecentTargets(
  { database, clock }: Dependencies,
  principal: Principal,
  { type, reason, period, limit }: RecentEvents & { limit: number },
  signal?: AbortSignal,
) {
  requirePermission(principal, 'audit.read');
  const filter = { tenant: tenantRestriction(principal), types: [type], from: clock.now() - period, signal };
  return findTargets(database, filter, { reason, limit });
}

/**
 * Returns the events, the newest first. A missing permission or a bad filter throws synchronously. The export is
 * recorded in the audit log before the first event is yielded.
 */
export function exportAudit(
  services: Dependencies,
  requester: Principal,
  filter: AuditFilter,
  signal?: AbortSignal,
): AsyncIterable<AuditEvent> {
  const permittedFilter = (principal: Principal) => {
    requirePermission(principal, 'audit.export');
    return toEventFilter(principal, filter);
  };
  permittedFilter(requester);
  return (async function* () {
    const allowed = await writeAs(services, requester, async (tx, principal) => {
      await services.events.emit(tx, {
        type: 'audit_exported',
        ...actorAndClient(principal),
        details: { filter },
      });
      return permittedFilter(principal);
    });
    yield* streamEvents(services, { ...allowed, signal });
  })();
}
