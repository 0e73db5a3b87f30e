import type { ServerResponse } from 'node:http';
import { GatewayError } from '../base/errors.js';
import { corsHeaders, isFromAllowedOrigin, preflightMethod } from '../http/cors.js';
import { errorRedirectFor } from '../http/error-redirect.js';
import { parseDestination, type Inbound } from '../http/inbound.js';
import { hasOverrideHeader } from '../http/overrides.js';
import { isPageLoad } from '../http/page-load.js';
import { toGatewayError } from '../http/problem.js';
import type { HttpRuntime } from '../http/runtime.js';
import { setHeaders } from '../http/write-head.js';
import { Gate, type Admission } from './gate.js';
import { buildIdentityHeaders } from './outbound.js';

/** Node joins a repeated header with a comma and a space, and no host or target has a space of its own. */
const ONE_VALUE = /^[^ \t]+$/;
/** A list such as `GET,POST` would match no route's `methods`, and so slip past to a laxer route. */
const METHOD = /^[a-z][a-z_-]*$/i;

/** Answers another proxy's subrequest, which asks whether a request may pass and who is making it. */
export class ForwardAuth {
  readonly path: string;
  private readonly gate: Gate;

  constructor(private readonly runtime: HttpRuntime) {
    this.path = `${runtime.site.authPath}/verify`;
    this.gate = Gate.for(runtime);
  }

  handle(subrequest: Inbound, response: ServerResponse): void {
    const fail = (error: unknown) => this.sendError(subrequest, subrequest, response, error);
    try {
      const inbound = originalRequest(subrequest);
      const admission = this.admitPreflight(inbound) ?? this.gate.admit(inbound, 'forward-auth');
      subrequest.route = inbound.route;
      if (admission instanceof Promise) {
        admission.then((settled) => this.answer(subrequest, inbound, response, settled)).catch(fail);
      } else {
        this.answer(subrequest, inbound, response, admission);
      }
    } catch (error) {
      fail(error);
    }
  }

  /**
   * A preflight carries no cookies, so one from an allowed origin goes on to the app with no identity. Anyone
   * can send one, so it may have nothing that a browser's lacks and that could make the app do more.
   */
  private admitPreflight(inbound: Inbound): Admission | undefined {
    const method = preflightMethod(inbound);
    if (method === undefined || !METHOD.test(method) || !isFromAllowedOrigin(inbound, this.runtime.site))
      return undefined;
    if (inbound.isUpgrade || inbound.headers['content-type'] !== undefined || hasOverrideHeader(inbound))
      return undefined;
    const { route } = this.gate.admitAs({ ...inbound, method: method.toUpperCase() }, undefined);
    inbound.route = route;
    return route && { route };
  }

  private answer(
    subrequest: Inbound,
    inbound: Inbound,
    response: ServerResponse,
    admission: Admission,
  ): void {
    const { identity, session } = admission;
    subrequest.userId = identity?.user.id;
    if (session?.tokenSet) {
      response.setHeader(
        'Set-Cookie',
        this.runtime.cookies.set(session.tokenSet, this.runtime.services.clock.now()),
      );
    }
    if (admission.error) return this.sendError(subrequest, inbound, response, admission.error);
    const headers = ['Cache-Control', 'no-store', 'Content-Length', '0', 'X-Request-Id', subrequest.id];
    addAppCredentials(headers, inbound);
    headers.push(...buildIdentityHeaders(this.runtime, inbound, admission));
    response.writeHead(200, headers);
    response.end();
  }

  private sendError(subrequest: Inbound, inbound: Inbound, response: ServerResponse, thrown: unknown): void {
    const error = toGatewayError(thrown, this.runtime.services.log, subrequest.id);
    if (response.headersSent) return void response.destroy();
    response.setHeader('X-Request-Id', subrequest.id);
    // Without the CORS headers, the page could not tell an error response from a network error.
    if (isFromAllowedOrigin(inbound, this.runtime.site)) setHeaders(response, corsHeaders(inbound));
    // nginx turns any other 4xx into a 500.
    let status = error.status === 401 || error.status >= 500 ? error.status : 403;
    const page = errorRedirectFor(inbound, error);
    if (page) {
      response.setHeader('Location', this.runtime.site.signInUrl(inbound, page));
      status = asksForRedirect(subrequest) ? 302 : 401;
    } else if (asksForRedirect(subrequest) && isPageLoad(inbound)) {
      // Such a proxy shows this answer in the browser's tab.
      const { code, message, retryAfter } = error;
      const shown = new GatewayError(code, { message, retryAfter, status });
      return this.runtime.renderers.sendErrorPage(this.runtime, inbound, response, shown);
    }
    this.runtime.sendProblem(inbound, response, error, status);
  }
}

/** `redirect=1` is for proxies that hand an error response to the browser as it is. nginx accepts no redirect from a subrequest. */
function asksForRedirect({ target, path }: Inbound): boolean {
  return new URLSearchParams(target.slice(path.length)).get('redirect') === '1';
}

/**
 * Adds the request's credentials without the gateway's own, for the proxy to put in place of the client's. They also go
 * under their own names, since Traefik can copy a header but not rename it.
 */
function addAppCredentials(answer: string[], { cookies, bearer, headers }: Inbound): void {
  answer.push('X-Gatehouse-Cookie', cookies.others);
  if (cookies.others !== '') answer.push('Cookie', cookies.others);
  if (bearer === undefined && headers.authorization) answer.push('Authorization', headers.authorization);
}

/** Returns the request that the proxy is asking about. Every header that affects the choice of route is required. */
function originalRequest(subrequest: Inbound): Inbound {
  const { headers } = subrequest;
  if (!subrequest.viaTrustedProxy) {
    throw new GatewayError('FORBIDDEN', {
      message: 'Forward auth answers only the addresses in trustedProxies.',
    });
  }
  const required = (name: string, shape: RegExp): string => {
    const value = headers[name.toLowerCase()];
    if (typeof value === 'string' && shape.test(value)) return value;
    throw new GatewayError('BAD_REQUEST', {
      message: `Forward auth needs exactly one valid ${name} header.`,
    });
  };
  return {
    ...subrequest,
    ...parseDestination(required('X-Forwarded-Host', ONE_VALUE), required('X-Forwarded-Uri', ONE_VALUE)),
    method: required('X-Forwarded-Method', METHOD).toUpperCase(),
    // Most proxies drop `Upgrade` from their subrequest, since it is hop-by-hop.
    isUpgrade:
      headers.upgrade?.toLowerCase() === 'websocket' ||
      headers['sec-websocket-key'] !== undefined ||
      headers['sec-websocket-version'] !== undefined,
  };
}
