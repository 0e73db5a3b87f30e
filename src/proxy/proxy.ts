import { batched } from '../base/batch.js';
import { GatewayError } from '../base/errors.js';
import { abortResponse } from '../http/abort-response.js';
import { savedAsyncContext } from '../http/async-context.js';
import type { HttpRuntime } from '../http/runtime.js';
import { ConnectionLimit } from './connection-limit.js';
import { Exchange } from './exchange.js';
import { Gate, type Admission, type Admitted } from './gate.js';
import { answerAsLastHop, forwardsLeft } from './max-forwards.js';
import { buildOutbound } from './outbound.js';
import type { Arrival } from './proxy-context.js';
import { bodyTooLarge } from './request-body.js';
import { serveStatic } from './static-files.js';
import { Upstream } from './upstream.js';
import { watchSession } from './watch-session.js';

/** Handles every request that no mount owns: it runs the route's rules, and then forwards the request or serves a file. */
export class Proxy {
  readonly upstreams = new Map<string, Upstream>();
  private readonly gate: Gate;
  /** Anyone can cause a flood of denied requests, so they must cost no more than requests that pass. */
  private readonly sendErrorSoon = batched<Parameters<HttpRuntime['sendErrorWithCookies']>>(
    (parameters) => void this.runtime.sendErrorWithCookies(...parameters),
    ([, response]) => savedAsyncContext(response),
  );

  constructor(
    private readonly runtime: HttpRuntime,
    limits: Map<string, ConnectionLimit>,
  ) {
    this.gate = Gate.for(runtime);
    for (const [name, config] of Object.entries(runtime.config.upstreams)) {
      const limit = limits.get(name) ?? new ConnectionLimit();
      limits.set(name, limit);
      this.upstreams.set(name, new Upstream(name, config, limit));
    }
    // The limits change last, since a reload that fails above must change nothing.
    for (const { connections, config } of this.upstreams.values()) connections.setMax(config.maxConnections);
  }

  handle(arrival: Arrival): void {
    const { inbound, response } = arrival;
    const admission = this.gate.admit(inbound, inbound.hasBody ? 'upload' : 'request');
    if (!(admission instanceof Promise)) return this.respond(arrival, admission);
    admission
      .then((settled) => this.respond(arrival, settled))
      .catch((error: unknown) => this.runtime.sendError(inbound, response, error));
  }

  async close(): Promise<void> {
    await Promise.all([...this.upstreams.values()].map((upstream) => upstream.close()));
  }

  private respond(arrival: Arrival, admission: Admission): void {
    const { inbound, response } = arrival;
    inbound.userId = admission.identity?.user.id;
    inbound.userLocale = admission.identity?.user.locale;
    // The client may have left while the stores were queried.
    if (response.destroyed) return;
    const error = admission.error ?? this.forward(arrival, admission);
    if (error) this.sendErrorSoon([inbound, response, error, admission.session]);
  }

  private forward(
    { inbound, request, response, awaitsContinue }: Arrival,
    admitted: Admitted,
  ): GatewayError | undefined {
    const { runtime } = this;
    const { route } = admitted;
    if (route.maxBody !== undefined && Number(inbound.headers['content-length']) > route.maxBody) {
      return bodyTooLarge(route.maxBody);
    }
    if (route.static !== undefined) {
      watchSession(runtime, inbound, response, admitted, () => abortResponse(response));
      void serveStatic(runtime, inbound, request, response, admitted);
      return undefined;
    }
    const upstream = this.upstreams.get(route.upstream ?? '');
    // The route is for forward auth alone.
    if (!upstream) return new GatewayError('NOT_FOUND');
    if (forwardsLeft(inbound) === 0) return answerAsLastHop(runtime, inbound, response, admitted);
    const outbound = buildOutbound(runtime, inbound, request.rawHeaders, admitted);
    new Exchange({
      runtime,
      inbound,
      request,
      response,
      awaitsContinue,
      admitted,
      upstream,
      outbound,
    }).start();
    return undefined;
  }
}
