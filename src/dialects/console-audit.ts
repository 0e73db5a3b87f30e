// The console dialect's view of the audit log.
import { z } from 'zod';
import { toIsoDate } from '../base/clock.js';
import { toCsv, type CsvColumns } from '../base/csv.js';
import type { AuditEvent } from '../core/events/audit-record.js';
import { nameOf } from '../core/events/describe.js';
import { pageQuery } from '../core/paging.js';
import { ROOT_ID } from '../core/users/account.js';
import { line } from '../core/users/fields.js';
import type { AuditFilter } from '../features/audit/filter.js';
import type { Found } from '../features/audit/queries.js';
import { exportAudit, searchAudit } from '../features/audit/read.js';
import { actionInput, recordAction } from '../features/audit/record-action.js';
import { endpoint, type Endpoint } from '../http/api/endpoint.js';
import { sendCsv } from '../http/api/send-csv.js';
import { foldForSearch } from '../storage/sql/search.js';
import { adminIdOf, plainTime, ROOT_ADMIN, sourceOf, succeeded } from './console-views.js';
import type { DialectConfig } from './settings.js';
import { get, pageSizeInput } from './shared.js';

const TYPES = new Map([
  ['user_created', 'admin_created'],
  ['user_updated', 'admin_updated'],
  ['user_disabled', 'admin_deactivated'],
  ['user_enabled', 'admin_activated'],
  ['user_deleted', 'admin_deleted'],
]);

const shownType = (type: string) => TYPES.get(type) ?? type;
const storedType = (shown: string) => [...TYPES].find(([, name]) => name === shown)?.[0] ?? shown;

const adminId = z
  .union([z.literal(ROOT_ADMIN), z.coerce.number().int().min(0)], 'Must be a whole number.')
  .nullable()
  .default(null);
const date = z.iso.date('Must be a date such as 2026-03-31.').nullable().default(null);
const filters = z.object({
  search: pageQuery.shape.search,
  event_type: line(64).nullable().default(null),
  actor_id: adminId,
  target_id: adminId,
  start_date: date,
  end_date: date,
});

function toFilter(given: z.output<typeof filters>): AuditFilter {
  const numberOf = (id: typeof given.actor_id) => (id === ROOT_ADMIN ? 0 : (id ?? undefined));
  return {
    search: given.search.replace(/\S+/g, storedType),
    type: given.event_type ? storedType(given.event_type) : undefined,
    actorNumber: numberOf(given.actor_id),
    targetNumber: numberOf(given.target_id),
    from: given.start_date ?? undefined,
    to: given.end_date ?? undefined,
  };
}

function shownSummary({ total, lastEventAt, types }: Found['summary']) {
  const countOf = (...wanted: string[]) =>
    types.reduce((sum, { type, count }) => sum + (wanted.includes(type) ? count : 0), 0);
  return {
    total_events: total,
    logins: countOf('login_success'),
    exports: countOf('audit_exported'),
    revocations: countOf('sessions_revoked'),
    changes: countOf(...TYPES.keys()),
    last_event_at: lastEventAt && plainTime(lastEventAt),
    event_types: types.map(({ type, count }) => ({ event_type: shownType(type), count })),
  };
}

export function auditEndpoints({ path, rootEmail, exportPrefix }: DialectConfig<'console'>): Endpoint[] {
  const emailOf = (user: AuditEvent['actor']) => (user?.id === ROOT_ID ? rootEmail : (user?.email ?? null));
  // Always an object, since clients reach into it.
  const party = (user: AuditEvent['actor']) => ({
    id_admin: user && adminIdOf(user),
    nombre: user && nameOf(user),
    email: emailOf(user),
  });
  const payloadOf = ({ actor, details, address }: AuditEvent) => ({
    ...details,
    ...(actor && { source: sourceOf(actor) }),
    address,
  });
  const shown = (event: AuditEvent) => ({
    id_evento: event.id,
    tipo_evento: shownType(event.type),
    descripcion: event.description,
    actor: { ...party(event.actor), tipo: event.actor && sourceOf(event.actor) },
    objetivo: party(event.target),
    payload: payloadOf(event),
    fecha_evento: plainTime(event.at),
  });
  const columns: CsvColumns<AuditEvent> = {
    fecha: ({ at }) => plainTime(at),
    evento: ({ type }) => shownType(type),
    descripcion: ({ description }) => description,
    actor: ({ actor }) => party(actor).nombre,
    actor_email: ({ actor }) => emailOf(actor),
    objetivo: ({ target }) => party(target).nombre,
    objetivo_email: ({ target }) => emailOf(target),
    detalle: (event) => JSON.stringify(payloadOf(event)),
  };

  return [
    endpoint({
      method: 'POST',
      path: `${path}/actions/log`,
      summary: 'Record a UI action',
      signedIn: true,
      body: actionInput,
      async handle({ services, context, principal, body }) {
        const action = body.path
          ? body
          : actionInput.parse({ ...body, path: context.inbound.headers.referer });
        await recordAction(services, principal, action);
        return succeeded({ logged: true });
      },
    }),
    get(
      `${path}/audit-events`,
      filters.extend({ page: pageQuery.shape.page, page_size: pageSizeInput(25) }),
      async ({ services, principal, query }) => {
        const { page, page_size, ...given } = query;
        const { items, total, summary } = await searchAudit(services, principal, {
          ...toFilter(given),
          page,
          pageSize: page_size,
        });
        return succeeded({
          items: items.map(shown),
          pagination: { page, page_size, total },
          filters: given,
          summary: shownSummary(summary),
        });
      },
    ),
    get(`${path}/audit-events/export`, filters, ({ services, context, principal, query }) => {
      const { scope } = principal.user;
      const fileName = `${exportPrefix}-${foldForSearch(scope?.label ?? scope?.type ?? 'global')}-${toIsoDate(services.clock.now()).slice(0, 10)}.csv`;
      return sendCsv(
        context,
        principal,
        fileName,
        toCsv(exportAudit(services, principal, toFilter(query)), columns),
      );
    }),
  ];
}
