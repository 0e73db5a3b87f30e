import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Inbound } from '../http/inbound.js';
import type { HttpRuntime } from '../http/runtime.js';
import type { Admitted } from './gate.js';
import type { Outbound } from './outbound.js';
import type { Upstream } from './upstream.js';

/** A request as the server hands it over. */
export interface Arrival {
  inbound: Inbound;
  request: IncomingMessage;
  response: ServerResponse;
  /** The client waits for `100 Continue` before it sends its body. */
  awaitsContinue: boolean;
}

/** An admitted request on its way to an upstream. */
export interface ProxyContext extends Arrival {
  runtime: HttpRuntime;
  admitted: Admitted;
  upstream: Upstream;
  outbound: Outbound;
}
