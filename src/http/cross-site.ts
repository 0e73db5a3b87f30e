import type { Inbound } from './inbound.js';
import type { Site } from './site.js';

const SAFE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS']);

/** Whether another site is making the browser change something, or open a socket. */
export function isCrossSiteWrite({ method, isUpgrade, headers, host }: Inbound, site: Site): boolean {
  if (SAFE_METHODS.has(method) && !isUpgrade) return false;
  const { origin } = headers;
  if (origin !== undefined && site.allowsOrigin(origin)) return false;
  const fetchSite = headers['sec-fetch-site'];
  if (fetchSite !== undefined) return fetchSite !== 'same-origin' && fetchSite !== 'none';
  // Every browser sends one of the two headers with such a request.
  if (origin === undefined) return false;
  return !site.isOwnOrigin(origin) && URL.parse(origin)?.host !== host.toLowerCase();
}
