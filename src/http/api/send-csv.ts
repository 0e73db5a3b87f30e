import { once } from 'node:events';
import type { Identity, User } from '../../core/policy/identity.js';
import type { Lease } from '../../core/sessions/lease.js';
import { abortResponse } from '../abort-response.js';
import { chosenIdentity } from '../chosen-tenant.js';
import type { RequestContext } from '../request-context.js';

/**
 * Streams a download as fast as the client reads it. A failure before the first piece can still be answered
 * as a problem; a later one, like the end of the session or a change of rights, breaks the connection.
 */
export async function sendCsv(
  context: RequestContext,
  { user: before, session: { lease } }: { user: User; session: { lease: Lease } },
  fileName: string,
  pieces: AsyncIterable<string>,
): Promise<undefined> {
  const { response, services } = context;
  const begin = async () => {
    await context.sendRenewedCookies();
    response.writeHead(200, {
      'Content-Type': 'text/csv; charset=utf-8',
      'Content-Disposition': `attachment; filename="${fileName.replace(/[^\w.-]+/g, '-')}"`,
    });
  };
  if (response.req.method === 'HEAD') {
    await begin();
    response.end();
    return;
  }

  const onIdentityChange = (changed: Identity | undefined) => {
    const now = changed && chosenIdentity(services, context.inbound, lease);
    const isLost = (permission: string) => !now?.user.permissions.includes(permission);
    if (now?.user.tenant !== before.tenant || before.permissions.some(isLost)) abortResponse(response);
  };
  const closed = new AbortController();
  response.once('close', () => closed.abort());
  services.cache.hold(lease, onIdentityChange);
  try {
    for await (const piece of pieces) {
      if (!response.headersSent) await begin();
      if (response.destroyed) return;
      if (!response.write(piece)) await once(response, 'drain', { signal: closed.signal });
    }
    response.end();
  } catch (error) {
    if (!closed.signal.aborted) throw error;
  } finally {
    services.cache.release(lease, onIdentityChange);
  }
}
