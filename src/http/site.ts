import type { IncomingHttpHeaders } from 'node:http';
import { isLocalHost } from '../base/local-host.js';
import { isWithin } from '../base/url-path.js';
import { isWildcard, wildcardFor } from '../base/wildcard-host.js';
import type { Config } from '../config/config.js';
import { MAX_NEXT_BYTES, packNext, unpackNext } from './long-addresses.js';

export type ErrorRedirect = 'sign-in' | 'second-factor' | 'device-proof';

/** The domain that passkeys belong to, and the origins whose pages may use them. */
export interface RelyingParty {
  id: string;
  origins: string[];
}

/** What the site needs to know of a request. */
interface RequestAddress {
  protocol: string;
  host: string;
  hostname: string;
  target: string;
  method?: string;
  headers?: IncomingHttpHeaders;
}

/** The addresses that are the gateway's own, and those that it trusts. */
export class Site {
  /** The public URL: the issuer of assertions, and the origin of the sign-in page. */
  readonly origin: string;
  readonly secure: boolean;
  readonly authPath: string;
  /** Each route's host is served at the public URL's scheme and port. */
  private readonly originsByHostname = new Map<string, string>();
  private readonly ownOrigins: Set<string>;
  /** The hosts under these are not the gateway's own origins, since their pages may be anyone's. */
  private readonly wildcards: Set<string>;
  private readonly originAt: (hostname: string) => string;

  constructor(
    private readonly config: Config,
    port: number,
  ) {
    const url = new URL(config.publicUrl ?? `${config.tls ? 'https' : 'http'}://localhost:${port}`);
    this.origin = url.origin;
    this.secure = url.protocol === 'https:';
    this.authPath = config.authPath;
    this.originAt = (hostname) => `${url.protocol}//${hostname}${url.port && `:${url.port}`}`;
    const hosts = [
      url.hostname,
      ...config.routes.flatMap(({ host }) => host ?? []),
      ...(config.admin.hosts ?? []),
    ];
    this.wildcards = new Set(hosts.filter(isWildcard));
    for (const host of hosts) if (!isWildcard(host)) this.originsByHostname.set(host, this.originAt(host));
    this.ownOrigins = new Set(this.originsByHostname.values());
  }

  isOwnOrigin(origin: string): boolean {
    return this.ownOrigins.has(origin);
  }

  /** Whether the config names the host only through a wildcard. */
  isWildcardHost(hostname: string): boolean {
    return !this.originsByHostname.has(hostname) && this.wildcards.has(wildcardFor(hostname));
  }

  /** Whether pages of that other origin may call with cookies. */
  allowsOrigin(origin: string): boolean {
    return this.config.allowedOrigins.includes(origin);
  }

  /** Returns the gateway's origin at which the request's sign-in takes place. */
  signInOrigin({ hostname }: RequestAddress): string {
    return (
      (this.config.cookies.domain === undefined ? this.originsByHostname.get(hostname) : undefined) ??
      this.origin
    );
  }

  /** A passkey is valid on the same hosts as the cookies. */
  relyingParty(request: RequestAddress): RelyingParty {
    const id = this.config.cookies.domain ?? new URL(this.signInOrigin(request)).hostname;
    const origins = [...this.ownOrigins, ...this.config.allowedOrigins];
    return { id, origins: origins.filter((origin) => `.${new URL(origin).hostname}`.endsWith(`.${id}`)) };
  }

  /** Returns the absolute URL of the page that leads back to the request. */
  signInUrl(request: RequestAddress, page: ErrorRedirect = 'sign-in'): string {
    const here = this.requestOrigin(request);
    // Without a shared cookie domain, only a sign-in on this very host can give it cookies. And the public
    // URL leads back to a wildcard host only if `redirectOrigins` covers that.
    const staysHere =
      this.config.cookies.domain === undefined ||
      (this.isWildcardHost(request.hostname) && !this.mayRedirectTo(this.originAt(request.hostname)));
    const home = staysHere ? here : this.origin;
    const target = this.returnTarget(request);
    const next = packNext(asciiOnly(home === here ? target : here + target));
    return `${home}${this.authPath}/${page}?next=${encodeURIComponent(next)}`;
  }

  /** Returns the path to come back to. An app's form may post to a path that takes no GET, so after a POST it is the form's page. */
  returnTarget({ method, target, hostname, headers }: RequestAddress): string {
    if (method !== 'POST') return target;
    const from = URL.parse(headers?.referer ?? '');
    if (isWithin(target.split('?', 1)[0] ?? '', this.authPath)) return target;
    return from?.hostname === hostname ? this.safeNext(from.pathname + from.search) : '/';
  }

  /**
   * Whether the public URL is https and the request seems to have come another way, as to the gateway's own port.
   * The result only chooses where a link leads, so X-Forwarded-Proto is believed from any client.
   */
  isReachedOverPlainHttp({ host, hostname, headers = {} }: RequestAddress): boolean {
    if (!this.secure || this.config.tls || this.isOwnOrigin(`https://${host.toLowerCase()}`)) return false;
    if (this.isWildcardHost(hostname) && this.originAt(hostname) === `https://${host.toLowerCase()}`)
      return false;
    if (headers['x-forwarded-proto'] !== undefined)
      return !/https|wss/i.test(String(headers['x-forwarded-proto']));
    // Browsers send `Sec-Fetch-*` only to addresses that they treat as secure.
    return headers['sec-fetch-mode'] === undefined || isLocalHost(hostname);
  }

  /** Returns `signInUrl` for a `Location` header: relative where that is safe, so that it holds behind any proxy. */
  signInLocation(request: RequestAddress, page?: ErrorRedirect): string {
    const url = this.signInUrl(request, page);
    const here = this.requestOrigin(request);
    return !this.secure && url.startsWith(`${here}/`) ? url.slice(here.length) : url;
  }

  /** Returns where to go after signing in: `next` if it is a trusted address and not too long, or else the front page. */
  safeNext(given: unknown, visited?: Pick<RequestAddress, 'hostname'>): string {
    const next = this.trustedAddress(given, visited?.hostname);
    return next.length > MAX_NEXT_BYTES ? '/' : next;
  }

  /** Returns the address unpacked and escaped, or the front page if it leads anywhere that is not trusted. */
  private trustedAddress(given: unknown, visitedHost = ''): string {
    const next = typeof given === 'string' ? unpackNext(given) : given;
    // Browsers drop tabs and line breaks from an address, which could turn a path into a host.
    if (typeof next !== 'string' || /[\p{Cc}\p{Cs}]/u.test(next)) return '/';
    if (next.startsWith('/')) return /^\/[/\\]/.test(next) ? '/' : escapeText(next);
    const url = URL.parse(next);
    if (!url || !/^https?:$/.test(url.protocol) || url.username !== '' || url.password !== '') return '/';
    const isVisited = this.isWildcardHost(visitedHost) && url.origin === this.originAt(visitedHost);
    if (!isVisited && !this.mayRedirectTo(url.origin)) return '/';
    return next.startsWith(`${url.origin}/`) ? escapeText(next) : url.href;
  }

  private requestOrigin(request: RequestAddress): string {
    const { protocol, host, hostname } = request;
    if (!this.secure) return `${protocol}://${host}`;
    // Over https the public URL is the authority: the request may have come through a balancer's inner port.
    if (this.originsByHostname.has(hostname) || this.isWildcardHost(hostname)) return this.originAt(hostname);
    return this.isReachedOverPlainHttp(request) ? this.origin : `https://${host}`;
  }

  private mayRedirectTo(origin: string): boolean {
    if (this.isOwnOrigin(origin) || this.allowsOrigin(origin)) return true;
    return this.config.redirectOrigins.some((pattern) => {
      const [scheme = '', suffix] = pattern.split('*');
      return suffix === undefined ? origin === pattern : origin.startsWith(scheme) && origin.endsWith(suffix);
    });
  }
}

/** A request target comes as bytes, one to a character. */
function asciiOnly(target: string): string {
  return target.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** Escapes what a header cannot carry, and leaves every other byte as it is. */
function escapeText(address: string): string {
  return address.replace(/[^\x21-\x7e]+/gu, encodeURIComponent);
}
