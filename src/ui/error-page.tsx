import type { ServerResponse } from 'node:http';
import type { Refusal } from '../base/errors.js';
import { messageOf } from '../base/setup-error.js';
import type { Edge } from '../http/runtime.js';
import type { Inbound } from '../http/inbound.js';
import { markAsRefusal } from '../http/problem.js';
import { securityHeaders } from './security-headers.js';
import { ErrorView } from './components/error-view.js';
import { sendView } from './view.js';

/** On a route, nothing has set them. Whether a route's host gets HSTS is its app's business. */
const setSecurityHeaders = securityHeaders({ hsts: false });

/** Answers a navigation that the gateway refuses. */
export function sendErrorPage(
  edge: Edge,
  inbound: Inbound,
  response: ServerResponse,
  refusal: Refusal,
): void {
  setSecurityHeaders(response.req, response, () => {
    markAsRefusal(response, refusal);
    try {
      sendView(response, refusal.status, { edge, inbound }, <ErrorView refusal={refusal} />);
    } catch (error) {
      // The first page reads the assets, which fails in a process that is out of file handles.
      edge.core.log.error(
        { requestId: inbound.id, cause: messageOf(error) },
        'An error page could not be made',
      );
      edge.sendProblem(inbound, response, refusal);
    }
  });
}
