// The parts of Device Bound Session Credentials that are added to other routes' responses. features/device-binding has the routes.
import type { ServerResponse } from 'node:http';
import type { Config } from '../config/config.js';
import type { Services } from '../core/services.js';
import { canBeBound, hasLiveBoundAccess, PROOF_ALGORITHMS } from '../core/sessions/binding.js';
import type { TokenSet } from '../core/sessions/sessions.js';
import { DEVICE_CHALLENGE_LIFETIME } from '../core/sessions/tokens.js';
import type { SessionCookies } from './cookies.js';
import type { Inbound } from './inbound.js';
import { redirectFits } from './long-addresses.js';
import type { Site } from './site.js';

interface Runtime {
  config: Config;
  site: Site;
  cookies: SessionCookies;
  services: Pick<Services, 'tokens' | 'clock'>;
}

/** Below `authPath`. */
export const BINDING_PATHS = {
  prefix: '/device-binding',
  register: '/device-binding/register',
  refresh: '/device-binding/refresh',
};

export const WELL_KNOWN_PATH = '/.well-known/device-bound-sessions';
export const REGISTRATION_HEADER = 'Secure-Session-Registration';

/** With `cookies.domain` only the public origin may register a session, so every host names that one. */
export function bindingUrl({ config, site }: Runtime, path: string): string {
  return (config.cookies.domain === undefined ? '' : site.origin) + site.authPath + path;
}

/** Invites the browser to bind a session that has just been opened. The challenge is in no cookie, so someone who copies the cookies does not get it. */
export function offerBinding(
  runtime: Runtime,
  response: ServerResponse,
  { record, refresh }: TokenSet,
): void {
  if (!runtime.config.session.deviceBinding || !canBeBound(record) || !refresh || response.headersSent)
    return;
  const { tokens, clock } = runtime.services;
  const path = bindingUrl(runtime, BINDING_PATHS.register);
  const challenge = tokens.issueDeviceChallenge(record, clock.now());
  response.appendHeader(
    'Set-Cookie',
    runtime.cookies.binding.set('binding', refresh.value, DEVICE_CHALLENGE_LIFETIME),
  );
  response.setHeader(
    REGISTRATION_HEADER,
    `(${PROOF_ALGORITHMS.join(' ')});path="${path}";challenge="${challenge}"`,
  );
}

/**
 * A browser proves its key only when a bound cookie is missing. So this deletes the cookie that no longer counts, and
 * returns the address at which a browser can repeat the request. If that cookie is missing already, the browser has
 * already failed to replace it, and nothing is done.
 */
export function askForDeviceProof(
  runtime: Runtime,
  inbound: Inbound,
  response: ServerResponse,
): string | undefined {
  const { headers, target, isUpgrade } = inbound;
  const deletions = staleCookieDeletions(runtime, inbound);
  if (deletions.length === 0) return undefined;
  response.appendHeader('Set-Cookie', deletions);
  const followsRedirects = headers['sec-fetch-site'] !== undefined && !isUpgrade;
  // A browser reads a target that starts with two slashes as another host.
  const isPlainPath = /^\/(?![/\\])[\x21-\x7e]*$/.test(target);
  return followsRedirects && isPlainPath && redirectFits(response, target) ? target : undefined;
}

export function canAskForDeviceProof(runtime: Runtime, inbound: Inbound): boolean {
  return staleCookieDeletions(runtime, inbound).length > 0;
}

function staleCookieDeletions({ cookies, services }: Runtime, inbound: Inbound): string[] {
  if (inbound.bearer !== undefined) return [];
  // A request that was authenticated has a valid access token, and lacks only a fresh proof.
  if (inbound.userId !== undefined) return cookies.binding.clear(inbound.headers.cookie, ['proof']);
  // Replacing a cookie that is valid would change nothing, and the browser would repeat the request until it reached its limit on signatures.
  const isValid = hasLiveBoundAccess(services.tokens, inbound.cookies.access, services.clock.now());
  return isValid ? [] : cookies.clearAccess(inbound.cookies);
}
