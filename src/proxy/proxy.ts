import type { IncomingMessage, ServerResponse } from 'node:http';
import { Refusal } from '../base/errors.js';
import type { Admission } from '../http/admit.js';
import type { Edge } from '../http/edge.js';
import type { Inbound } from '../http/inbound.js';
import { reservedHeaderTest } from '../http/reserved-headers.js';
import { Exchange } from './exchange.js';
import { RequestHeaders } from './request-headers.js';
import { Upstream } from './upstream.js';

/** The plane that carries everything but the gateway's own routes: match, admit, headers, transport. */
export class Proxy {
  private readonly upstreams = new Map<string, Upstream>();
  private readonly requestHeaders: RequestHeaders;

  constructor(private readonly edge: Edge) {
    const { config } = edge.core;
    this.requestHeaders = new RequestHeaders(reservedHeaderTest(config));
    for (const [name, upstream] of Object.entries(config.upstreams)) {
      this.upstreams.set(name, new Upstream(name, upstream));
    }
  }

  handle(
    inbound: Inbound,
    request: IncomingMessage,
    response: ServerResponse,
    awaitsContinue: boolean,
  ): void {
    const admission = this.edge.gate.admit(inbound, inbound.hasBody ? 'upload' : 'request');
    if (!(admission instanceof Promise))
      return this.act(admission, inbound, request, response, awaitsContinue);
    admission
      .then((settled) => this.act(settled, inbound, request, response, awaitsContinue))
      .catch((error: unknown) => this.edge.refuse(inbound, response, error));
  }

  async close(): Promise<void> {
    await Promise.all([...this.upstreams.values()].map((upstream) => upstream.close()));
  }

  private act(
    admission: Admission,
    inbound: Inbound,
    request: IncomingMessage,
    response: ServerResponse,
    awaitsContinue: boolean,
  ): void {
    const { edge } = this;
    const { identity, session } = admission;
    inbound.userId = identity?.user.id;
    // The client left while the stores were asked.
    if (response.destroyed) return;
    const upstream = this.upstreams.get(admission.route?.upstream ?? '');
    if (admission.refusal || !upstream) {
      return void edge.refuseWithCookies(
        inbound,
        response,
        admission.refusal ?? new Refusal('NOT_FOUND'),
        session,
      );
    }
    const headers = this.requestHeaders.build(inbound, request.rawHeaders, '');
    if (identity) headers.push(...edge.identityHeaders(admission.route).of(identity));
    const { target } = inbound;
    new Exchange({
      edge,
      inbound,
      request,
      response,
      admitted: admission,
      upstream,
      target,
      headers,
      awaitsContinue,
    }).start();
  }
}
