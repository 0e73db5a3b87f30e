import { isGatewayError, GatewayError } from '../base/errors.js';
import type { RouteConfig } from '../config/config.js';
import { lacksSecondFactor, unmetNeed } from '../core/policy/access.js';
import type { Identity } from '../core/policy/identity.js';
import type { RouteTable } from '../core/policy/route-table.js';
import type { Authenticated, Authenticator, PresentedTokens } from '../core/sessions/authenticator.js';
import type { Occasion } from '../core/sessions/rotation.js';
import { isCrossSiteWrite } from './cross-site.js';
import { clientOf, type Inbound } from './inbound.js';
import { refuseOverrides } from './overrides.js';
import type { Site } from './site.js';

export interface Admitted {
  error?: undefined;
  route: RouteConfig;
  /** Missing on a public route, and for a stranger on an optional one. */
  identity?: Identity;
  session?: Authenticated;
}

export interface Refused {
  error: GatewayError;
  route?: RouteConfig;
  identity?: Identity;
  /** A refusal, too, must deliver the tokens of a refresh. */
  session?: Authenticated;
}

export type Admission = Admitted | Refused;

/** A bearer token of the gateway's own decides alone. */
export function tokensIn({ bearer, cookies }: Inbound): PresentedTokens {
  return bearer === undefined ? cookies : { access: [bearer], refresh: [] };
}

/** The decision on every request that is not for the gateway itself. */
export class Gate {
  constructor(
    private readonly routes: RouteTable,
    private readonly site: Site,
    private readonly authenticator: Authenticator,
  ) {}

  /** It answers at once when it can, since a promise costs a warm request more than all its checks. */
  admit(inbound: Inbound, occasion: Occasion): Admission | Promise<Admission> {
    const route = this.match(inbound);
    if (isGatewayError(route)) return { error: route };
    inbound.route = route;
    if (route.access === 'public') return { route };

    const credentials = tokensIn(inbound);
    if (credentials.access.length + credentials.refresh.length === 0) return decide(route, undefined);
    if (inbound.bearer === undefined && isCrossSiteWrite(inbound, this.site)) {
      return { route, error: new GatewayError('CROSS_SITE_REQUEST') };
    }
    const cached = this.authenticator.cached(credentials);
    if (cached) return decide(route, cached.lease.identity, cached);

    const outcome = this.authenticator.authenticateOrRecall(credentials, occasion, clientOf(inbound));
    if (isGatewayError(outcome)) return decideWithout(route, inbound, outcome);
    return outcome.then(
      (session) => decide(route, session.lease.identity, session),
      (error: unknown) => {
        if (!isGatewayError(error)) throw error;
        return decideWithout(route, inbound, error);
      },
    );
  }

  /** The same decision for someone who is already known: for a stream that is open, and for `explain`. */
  admitAs(inbound: Inbound, identity: Identity | undefined): Admission {
    const route = this.match(inbound);
    return isGatewayError(route) ? { error: route } : decide(route, identity);
  }

  private match(inbound: Inbound): RouteConfig | GatewayError {
    const route = this.routes.match(inbound.hostname, inbound.method, inbound.path);
    if (route === 'ambiguous') return new GatewayError('AMBIGUOUS_PATH');
    if (!route) return new GatewayError('NOT_FOUND');
    return refuseOverrides(inbound, route, this.routes) ?? route;
  }
}

/** Dead cookies make a stranger. A client with a token, or with a stale upload, must be told. */
function decideWithout(route: RouteConfig, { bearer }: Inbound, error: GatewayError): Admission {
  const stranger = error.status === 401 && bearer === undefined && error.code !== 'TOKEN_STALE';
  return stranger && route.access === 'optional' ? { route } : { route, error };
}

function decide(route: RouteConfig, identity: Identity | undefined, session?: Authenticated): Admission {
  if (route.access === 'public') return { route };
  if (!identity)
    return route.access === 'optional' ? { route } : { route, error: new GatewayError('UNAUTHENTICATED') };
  const need = unmetNeed(route, identity.user);
  if (need !== undefined) {
    return {
      route,
      identity,
      session,
      error: new GatewayError('FORBIDDEN', { internal: `The route needs ${need}` }),
    };
  }
  if (!lacksSecondFactor(route, identity)) return { route, identity, session };
  // Not a 401: the session is good, and a client must not take it for ended.
  return { route, identity, session, error: new GatewayError('SECOND_FACTOR_REQUIRED', { status: 403 }) };
}
