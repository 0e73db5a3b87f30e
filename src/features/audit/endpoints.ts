import { z } from 'zod';
import { toIsoDate } from '../../base/clock.js';
import { toCsv } from '../../base/csv.js';
import { auditEvent } from '../../core/events/audit-record.js';
import { pageQuery } from '../../core/paging.js';
import { action } from '../../http/api/action.js';
import { endpoint } from '../../http/api/endpoint.js';
import { sendCsv } from '../../http/api/send-csv.js';
import { AUDIT_COLUMNS } from './csv-columns.js';
import { auditFilterInput } from './filter.js';
import { auditSummary } from './queries.js';
import { exportAudit, searchAudit } from './read.js';
import { actionInput, recordAction } from './record-action.js';

export const endpoints = [
  endpoint({
    method: 'GET',
    path: '/admin/audit',
    summary: 'Search the audit log',
    signedIn: true,
    permission: 'audit.read',
    query: pageQuery.extend(auditFilterInput.shape),
    returns: z.object({
      items: z.array(auditEvent),
      total: z.int(),
      page: z.int(),
      pageSize: z.int(),
      summary: auditSummary,
    }),
    handle: ({ services, context, principal, query }) =>
      searchAudit(services, principal, query, context.signal),
  }),

  endpoint({
    method: 'GET',
    path: '/admin/audit.csv',
    summary: 'Download the audit log',
    signedIn: true,
    permission: 'audit.export',
    query: auditFilterInput,
    returns: 'text/csv',
    handle({ services, context, principal, query }) {
      const fileName = `audit-${toIsoDate(services.clock.now()).slice(0, 10)}.csv`;
      return sendCsv(
        context,
        principal,
        fileName,
        toCsv(exportAudit(services, principal, query, context.signal), AUDIT_COLUMNS),
      );
    },
  }),

  action({
    method: 'POST',
    path: '/actions',
    allowsImpersonation: true,
    summary: 'Record a UI action in the audit log',
    signedIn: true,
    body: actionInput,
    handle: ({ services, principal, body }) => recordAction(services, principal, body),
  }),
];
