import type { ServerResponse } from 'node:http';
import type { Refusal } from '../base/errors.js';
import type { Edge } from '../http/edge.js';
import type { Inbound } from '../http/inbound.js';

/** Answers a navigation that the gateway refuses. */
export function sendErrorPage(
  edge: Edge,
  inbound: Inbound,
  response: ServerResponse,
  refusal: Refusal,
): void {
  edge.sendProblem(inbound, response, refusal);
}
