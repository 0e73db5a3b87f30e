// An upstream behind a stripped prefix writes paths as if it were served at the root. These functions put the prefix back.
import type { ProxyContext } from './proxy-context.js';

const ORIGIN = /^(?:https?:)?\/\/([^/?#]*)/i;

/** An upstream that reads `X-Forwarded-Prefix` has added the prefix already. */
function under(prefix: string, path: string): string {
  return path.startsWith(prefix) && /^(?:[/?#]|$)/.test(path.slice(prefix.length)) ? path : prefix + path;
}

export function restoreInLocation(location: string, { inbound, upstream, outbound }: ProxyContext): string {
  const origin = ORIGIN.exec(location);
  if (!origin) return location.startsWith('/') ? under(outbound.prefix, location) : location;

  const host = origin[1]?.toLowerCase();
  const rest = location.slice(origin[0].length);
  const path = under(outbound.prefix, rest.startsWith('/') ? rest : `/${rest}`);
  if (host === inbound.host.toLowerCase()) return origin[0] + path;
  const isMember = upstream.members.some((member) => member.host === host);
  return isMember ? `${inbound.protocol}://${inbound.host}${path}` : location;
}

export function restoreInCookie(setCookie: string, prefix: string): string {
  // Browsers take these only with Path=/.
  if (/^\s*__Host-/i.test(setCookie)) return setCookie;
  return setCookie.replace(
    /(;\s*path\s*=\s*)(\/[^;\s]*)/gi,
    (_all, attribute: string, path: string) => attribute + (path === '/' ? prefix : under(prefix, path)),
  );
}
