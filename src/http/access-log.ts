import type { ServerResponse } from 'node:http';
import type { Logger } from '../base/logger.js';
import type { Inbound } from './inbound.js';

/** Writes one line when the response is over. The query is left out, since apps put secrets there. */
export function logAccess(log: Logger, inbound: Inbound, response: ServerResponse): void {
  const startedAt = performance.now();
  response.on('close', () => {
    const line = {
      requestId: inbound.id,
      method: inbound.method,
      host: inbound.host,
      path: inbound.path,
      // As in nginx: the client left before there was an answer.
      status: response.headersSent || response.statusCode === 101 ? response.statusCode : 499,
      ms: Math.round((performance.now() - startedAt) * 10) / 10,
      address: inbound.address,
      userId: inbound.userId,
    };
    log.info(line, 'request');
  });
}
