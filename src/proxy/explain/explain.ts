import type { ErrorCode } from '../../base/errors.js';
import type { RouteConfig } from '../../config/config.js';
import type { User } from '../../core/policy/identity.js';
import { ASSERTION_HEADER } from '../../http/identity-headers.js';
import type { Inbound } from '../../http/inbound.js';
import type { MountPoint } from '../../http/mounts/table.js';
import type { HttpRuntime } from '../../http/runtime.js';
import { Gate, type Admitted } from '../gate.js';
import { buildIdentityHeaders, buildOutbound } from '../outbound.js';
import { findUser, toInbound, type Question } from './question.js';
import {
  aboutTokens,
  whyAdministrationIsDenied,
  whyAdmitted,
  whyCannotSignIn,
  whyDenied,
} from './reasons.js';
import { stopForSecondFactor, type Stopped } from './second-factor.js';
import { STAND_INS } from './stand-ins.js';

type Header = [name: string, value: string];

export interface Explanation {
  method: string;
  url: string;
  user: Pick<User, 'id' | 'username' | 'roles' | 'permissions' | 'tenant' | 'disabled'> | null;
  route:
    | (Pick<
        RouteConfig,
        | 'host'
        | 'path'
        | 'exact'
        | 'methods'
        | 'access'
        | 'permissions'
        | 'roles'
        | 'tenants'
        | 'networks'
        | 'rateLimit'
      > & { basicAuth?: true; secondFactor?: true; deviceBound?: true })
    | null;
  /** `gateway`: the path is one of the gateway's own, which no route governs. */
  decision: 'allow' | 'deny' | 'gateway';
  reason: string;
  refusal?: { status: number; code: ErrorCode };
  /** Set if the user lacks only a second factor. `decision` and `reason` hold for a session that has passed one. */
  stopped?: Stopped;
  /** Every need of the route that the request does not meet. */
  unmet?: string[];
  upstream?: { name: string; urls: string[]; target: string; headers: Header[] };
  static?: { folder: string };
  /** The identity headers that a front proxy would be handed. */
  forwardAuth?: { headers: Header[] };
}

/** Returns what the gateway would do with a request, worked out by the code that serves requests. Nothing is sent. */
export async function explain(runtime: HttpRuntime, question: Question): Promise<Explanation> {
  const inbound = toInbound(runtime, question);
  const user = await findUser(runtime.services, question);
  const summary = {
    method: inbound.method,
    url: `${inbound.protocol}://${inbound.host}${inbound.target}`,
    user: user ? summarizeUser(user) : null,
  };
  const cannotSignIn = user && whyCannotSignIn(runtime.services, user);
  const stopped = user && !cannotSignIn ? await stopForSecondFactor(runtime.services, user) : undefined;
  const mount = runtime.mounts.find(inbound);
  if (mount) {
    const isAdmin = isAdministration(runtime, mount, inbound);
    const denial = isAdmin && runtime.admin.checkPlace(inbound);
    if (denial) {
      const { status, code } = denial;
      const reason = whyAdministrationIsDenied(runtime, denial);
      return { ...summary, route: null, decision: 'deny', reason, refusal: { status, code } };
    }
    const reason =
      'prefix' in mount.owns
        ? `The gateway answers everything under ${mount.owns.prefix} itself, by its own rules.`
        : `${mount.name.startsWith('/') ? 'The gateway' : `The ${mount.name} dialect`} answers this itself.`;
    const needsFactor = isAdmin && runtime.config.admin.secondFactor;
    return { ...summary, route: null, decision: 'gateway', reason, ...(needsFactor && { stopped }) };
  }

  const identity =
    user && !cannotSignIn
      ? { user, sessionId: STAND_INS.session, secondFactor: true, bound: true as const }
      : undefined;
  const gate = Gate.for(runtime);
  const admission = gate.admitAs(inbound, identity);
  const asTheyAre = identity && { ...identity, secondFactor: !stopped };
  const unmet =
    admission.route && gate.unmetRules(admission.route, inbound, asTheyAre).map((rule) => rule.describe());
  const route = admission.route ? summarizeRoute(admission.route) : null;
  const why =
    (admission.error ? whyDenied(admission) : whyAdmitted(admission)) + aboutTokens(runtime, admission.route);
  const reason = cannotSignIn ? `${cannotSignIn}, and so counts as a stranger. ${why}` : why;
  if (!admission.error) {
    const verdict = { reason, unmet, ...(admission.route.secondFactor && { stopped }) };
    return {
      ...summary,
      route,
      decision: 'allow',
      ...verdict,
      ...describeDelivery(runtime, inbound, admission),
    };
  }
  const { status, code } = admission.error;
  return { ...summary, route, decision: 'deny', reason, refusal: { status, code }, unmet };
}

function isAdministration({ admin }: HttpRuntime, { owns }: MountPoint, { method, path }: Inbound): boolean {
  const isMarked =
    'routes' in owns &&
    owns.routes.some(
      (each) => each.administration && each.path === path && [each.method, 'HEAD'].includes(method),
    );
  return isMarked || admin.coversPath(path);
}

function describeDelivery(runtime: HttpRuntime, inbound: Inbound, admitted: Admitted): Partial<Explanation> {
  const { route } = admitted;
  if (route.static !== undefined) return { static: { folder: route.static } };
  const config = runtime.config.upstreams[route.upstream ?? ''];
  if (route.upstream === undefined || !config) {
    return { forwardAuth: { headers: toPairs(buildIdentityHeaders(runtime, inbound, admitted)) } };
  }
  const { urls, preserveHost } = config;
  const { target, headers } = buildOutbound(runtime, inbound, [], admitted);
  const host = preserveHost ? inbound.host : urls.map((url) => new URL(url).host).join(' or ');
  return { upstream: { name: route.upstream, urls, target, headers: toPairs(['Host', host, ...headers]) } };
}

/** The assertion is withheld, since an upstream would take it from anyone as proof of the user. */
function toPairs(headers: readonly string[]): Header[] {
  return headers.flatMap((name, index): Header[] =>
    index % 2 === 1
      ? []
      : [[name, name === ASSERTION_HEADER ? STAND_INS.assertion : asText(headers[index + 1] ?? '')]],
  );
}

/** A header's value holds one byte in each character. */
function asText(value: string): string {
  return Buffer.from(value, 'latin1').toString();
}

function summarizeUser({ id, username, roles, permissions, tenant, disabled }: User) {
  return { id, username, roles, permissions, tenant, disabled };
}

function summarizeRoute(route: RouteConfig): Explanation['route'] {
  const { host, path, exact, methods, access, permissions, roles, tenants, networks, rateLimit } = route;
  const flags = {
    basicAuth: route.basicAuth || undefined,
    secondFactor: route.secondFactor || undefined,
    deviceBound: route.deviceBound || undefined,
  };
  return { host, path, exact, methods, access, permissions, roles, tenants, networks, rateLimit, ...flags };
}
