// The sentences in which `explain` gives the reason for a decision.
import type { GatewayError } from '../../base/errors.js';
import type { RouteConfig } from '../../config/config.js';
import type { User } from '../../core/policy/identity.js';
import { resourceOf } from '../../core/policy/oauth-access.js';
import type { Services } from '../../core/services.js';
import { ROOT_ID } from '../../core/users/account.js';
import type { HttpRuntime } from '../../http/runtime.js';
import type { Admitted, Denied } from '../gate.js';

export function whyAdministrationIsDenied(
  { config: { admin } }: HttpRuntime,
  { code }: GatewayError,
): string {
  if (code !== 'NOT_FOUND') return `Administration needs a client address in ${admin.networks?.join(', ')}.`;
  return admin.hosts
    ? `Administration is served only at ${admin.hosts.join(', ')}.`
    : 'Administration is not served at a wildcard host.';
}

export function whyCannotSignIn({ config }: Services, user: User): string | undefined {
  if (user.disabled) return 'The user is disabled';
  return user.id === ROOT_ID && config.root === false ? 'Root is turned off' : undefined;
}

export function whyDenied({ error, rule }: Denied): string {
  if (!rule)
    return error.code === 'NOT_FOUND' ? 'No route matches this host, path and method.' : error.message;
  const need = `The route needs ${rule.describe()}.`;
  return error.status === 401 ? `${need} A page navigation is sent to the sign-in page.` : need;
}

export function whyAdmitted({ route, identity }: Admitted): string {
  if (route.access === 'public') return 'The route is public, so nobody is identified.';
  if (route.deviceBound && route.secondFactor)
    return 'The user has all that the route needs, once their session is bound and has passed a second factor.';
  if (route.deviceBound)
    return 'The user has all that the route needs, once their session is bound to its device.';
  if (route.secondFactor)
    return 'The user has all that the route needs, once their session has passed a second factor.';
  return identity ? 'The user is signed in and has all that the route needs.' : 'Sign-in is optional here.';
}

export const aboutTokens = ({ site }: HttpRuntime, route: RouteConfig | undefined) =>
  route?.oauth ? ` It also takes OAuth tokens for the resource ${resourceOf(route, site.origin)}.` : '';
