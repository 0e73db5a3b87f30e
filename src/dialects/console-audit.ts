// The console dialect's view of the audit log.
import { z } from 'zod';
import { toIsoDate } from '../base/clock.js';
import { toCsv, type CsvColumns } from '../base/csv.js';
import { lazyModule } from '../base/lazy-module.js';
import type { AuditEvent } from '../core/events/audit-record.js';
import { nameOf } from '../core/events/describe.js';
import type * as LanguageChoice from '../core/languages/choose.js';
import type * as EventTranslation from '../core/languages/events.js';
import { pageQuery } from '../core/paging.js';
import { ROOT_ID } from '../core/users/account.js';
import { line } from '../core/users/fields.js';
import type { AuditFilter } from '../features/audit/filter.js';
import type { EventSearchResult } from '../features/audit/queries.js';
import { exportAudit, searchAudit } from '../features/audit/read.js';
import { actionInput, recordAction } from '../features/audit/record-action.js';
import { endpoint, type Endpoint } from '../http/api/endpoint.js';
import { sendCsv } from '../http/api/send-csv.js';
import type { RequestContext } from '../http/request-context.js';
import { foldForSearch } from '../storage/sql/search.js';
import { accountSource, ROOT_ADMIN, successReply, toAdminId, toZonelessTime } from './console-views.js';
import type { DialectConfig } from './settings.js';
import { adminGet, pageSizeInput } from './shared.js';

const DIALECT_EVENT_TYPES = new Map([
  ['user_created', 'admin_created'],
  ['user_updated', 'admin_updated'],
  ['user_disabled', 'admin_deactivated'],
  ['user_enabled', 'admin_activated'],
  ['user_deleted', 'admin_deleted'],
]);

const toDialectType = (type: string) => DIALECT_EVENT_TYPES.get(type) ?? type;
const toStoredType = (type: string) =>
  [...DIALECT_EVENT_TYPES].find(([, name]) => name === type)?.[0] ?? type;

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

function toFilter(filterInput: z.output<typeof filters>): AuditFilter {
  const toUserNumber = (id: typeof filterInput.actor_id) => (id === ROOT_ADMIN ? 0 : (id ?? undefined));
  return {
    search: filterInput.search.replace(/\S+/g, toStoredType),
    type: filterInput.event_type ? toStoredType(filterInput.event_type) : undefined,
    actorNumber: toUserNumber(filterInput.actor_id),
    targetNumber: toUserNumber(filterInput.target_id),
    from: filterInput.start_date ?? undefined,
    to: filterInput.end_date ?? undefined,
  };
}

function toSummaryReply({ total, lastEventAt, types }: EventSearchResult['summary']) {
  const countTypes = (...wanted: string[]) =>
    types.reduce((sum, { type, count }) => sum + (wanted.includes(type) ? count : 0), 0);
  return {
    total_events: total,
    logins: countTypes('login_success'),
    exports: countTypes('audit_exported'),
    revocations: countTypes('sessions_revoked'),
    changes: countTypes(...DIALECT_EVENT_TYPES.keys()),
    last_event_at: lastEventAt && toZonelessTime(lastEventAt),
    event_types: types.map(({ type, count }) => ({ event_type: toDialectType(type), count })),
  };
}

const loadLanguageChoice = lazyModule<typeof LanguageChoice>('../core/languages/choose.js', import.meta);
const loadEventTranslation = lazyModule<typeof EventTranslation>('../core/languages/events.js', import.meta);

type Describe = (event: AuditEvent) => string;

/** Returns the function that describes events in the caller's language, which is chosen as for a page. */
async function describerFor({ services, inbound, client, response }: RequestContext): Promise<Describe> {
  const language = (await loadLanguageChoice()).chooseLanguage(services.config, inbound.userLocale, client);
  const { translateEvent } = await loadEventTranslation();
  response.appendHeader('Vary', 'Accept-Language');
  // The dialect's document writes this one description, without its accent, and a client may compare it.
  return (event) =>
    translateEvent(event, language).replace(/^Inicio de sesión exitoso/, 'Inicio de sesion exitoso');
}

export function auditEndpoints({ path, rootEmail, exportPrefix }: DialectConfig<'console'>): Endpoint[] {
  const displayEmail = (user: AuditEvent['actor']) =>
    user?.id === ROOT_ID ? rootEmail : (user?.email ?? null);
  // This returns an object even when there is no user, because clients read its fields without checking.
  const toUserReference = (user: AuditEvent['actor']) => ({
    id_admin: user && toAdminId(user),
    nombre: user && nameOf(user),
    email: displayEmail(user),
  });
  const toPayload = ({ actor, details, address }: AuditEvent) => ({
    ...details,
    ...(actor && { source: accountSource(actor) }),
    address,
  });
  const toEventReply = (event: AuditEvent, describe: Describe) => ({
    id_evento: event.id,
    tipo_evento: toDialectType(event.type),
    descripcion: describe(event),
    actor: { ...toUserReference(event.actor), tipo: event.actor && accountSource(event.actor) },
    objetivo: toUserReference(event.target),
    payload: toPayload(event),
    fecha_evento: toZonelessTime(event.at),
  });
  const columns = (describe: Describe): CsvColumns<AuditEvent> => ({
    fecha: ({ at }) => toZonelessTime(at),
    evento: ({ type }) => toDialectType(type),
    descripcion: describe,
    actor: ({ actor }) => toUserReference(actor).nombre,
    actor_email: ({ actor }) => displayEmail(actor),
    objetivo: ({ target }) => toUserReference(target).nombre,
    objetivo_email: ({ target }) => displayEmail(target),
    detalle: (event) => JSON.stringify(toPayload(event)),
  });

  return [
    endpoint({
      method: 'POST',
      path: `${path}/actions/log`,
      allowsImpersonation: true,
      summary: 'Record a UI action',
      signedIn: true,
      body: actionInput,
      async handle({ services, context, principal, body }) {
        const action = body.path
          ? body
          : actionInput.parse({ ...body, path: context.inbound.headers.referer });
        await recordAction(services, principal, action);
        return successReply({ logged: true });
      },
    }),
    adminGet(
      `${path}/audit-events`,
      filters.extend({ page: pageQuery.shape.page, page_size: pageSizeInput(25) }),
      async ({ services, context, principal, query }) => {
        const { page, page_size, ...filterInput } = query;
        const { items, total, summary } = await searchAudit(
          services,
          principal,
          {
            ...toFilter(filterInput),
            page,
            pageSize: page_size,
          },
          context.signal,
        );
        const describe = await describerFor(context);
        return successReply({
          items: items.map((event) => toEventReply(event, describe)),
          pagination: { page, page_size, total },
          filters: filterInput,
          summary: toSummaryReply(summary),
        });
      },
    ),
    adminGet(`${path}/audit-events/export`, filters, async ({ services, context, principal, query }) => {
      const { scope } = principal.user;
      const fileName = `${exportPrefix}-${foldForSearch(scope?.label ?? scope?.type ?? 'global')}-${toIsoDate(services.clock.now()).slice(0, 10)}.csv`;
      const describe = await describerFor(context);
      return sendCsv(
        context,
        principal,
        fileName,
        toCsv(exportAudit(services, principal, toFilter(query), context.signal), columns(describe)),
      );
    }),
  ];
}
