import type { ServerResponse } from 'node:http';
import type { GatewayError } from '../base/errors.js';
import { messageOf } from '../base/setup-error.js';
import type { HttpRuntime } from '../http/runtime.js';
import type { Inbound } from '../http/inbound.js';
import { setErrorHeaders } from '../http/problem.js';
import { securityHeaders } from './security-headers.js';
import { ErrorView } from './components/error-view.js';
import { sendView } from './view.js';

/** On a route, nothing has set them. Whether a route's host gets HSTS is its app's business. */
const setSecurityHeaders = securityHeaders({ hsts: false });

/** Answers a navigation that the gateway refuses. */
export function sendErrorPage(
  runtime: HttpRuntime,
  inbound: Inbound,
  response: ServerResponse,
  error: GatewayError,
): void {
  setSecurityHeaders(response.req, response, () => {
    setErrorHeaders(response, error);
    try {
      sendView(response, error.status, { runtime, inbound }, <ErrorView error={error} />);
    } catch (thrown) {
      // The first page reads the assets, which fails in a process that is out of file handles.
      runtime.services.log.error(
        { requestId: inbound.id, cause: messageOf(thrown) },
        'An error page could not be made',
      );
      runtime.sendProblem(inbound, response, error);
    }
  });
}
