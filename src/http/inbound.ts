import { randomUUID } from 'node:crypto';
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { GatewayError } from '../base/errors.js';
import type { RouteConfig } from '../config/config.js';
import type { Client } from '../core/events/event.js';
import type { CredentialType } from '../core/sessions/bearer-credential.js';
import type { PresentedTokens } from '../core/sessions/presented-tokens.js';
import { ownBearerToken } from './bearer.js';
import { addressReader, type ClientAddress } from './client-address.js';
import type { RequestCookies, SessionCookies } from './cookies.js';
import type { Site } from './site.js';

export interface Destination {
  /** As the client wrote it, with any port. */
  host: string;
  /** Lower case, with no port and no dot at the end. */
  hostname: string;
  /** Path and query, byte for byte. */
  target: string;
  path: string;
}

/** What is known of a request once the headers of trusted proxies have been applied. */
export interface Inbound extends Destination, ClientAddress {
  id: string;
  method: string;
  protocol: 'http' | 'https';
  headers: IncomingHttpHeaders;
  cookies: RequestCookies;
  /** Set only if the bearer token is one of the gateway's own. The `basicAuth` rule puts a Basic password here too. */
  bearer: string | undefined;
  /** Whether `bearer` came as a Basic password. */
  isBasic: boolean;
  /** Set when a front proxy asks about a request and does not say whose it is. `address` is then the proxy's own. */
  isClientUnknown?: boolean;
  hasBody: boolean;
  isUpgrade: boolean;
  /** These two are filled in once known, for the access log and the metrics. */
  route: RouteConfig | undefined;
  userId: string | undefined;
  /** The user's language setting, once the user is known. */
  userLocale: string | null | undefined;
  /** Set when this very request switches language, and so does not have the cookie yet. */
  switchedLanguage?: string;
}

const HOST = /^([\w-]+(?:\.[\w-]+)*|\[[\da-f:.]+\])\.?(?::\d{0,5})?$/i;
const REQUEST_ID = /^[\x21-\x7e]{1,200}$/;

/** Throws if the host or the target could not be routed safely. */
export function parseDestination(host: string, target: string): Destination {
  const hostname = HOST.exec(host)?.[1]?.toLowerCase();
  if (hostname === undefined)
    throw new GatewayError('BAD_REQUEST', { message: 'The Host header is malformed.' });
  const query = target.indexOf('?');
  const path = query === -1 ? target : target.slice(0, query);
  if (!path.startsWith('/') || path.includes('#')) {
    throw new GatewayError('BAD_REQUEST', { message: 'The request target must be a path.' });
  }
  return { host, hostname, target, path };
}

export function inboundReader(
  site: Site,
  cookies: SessionCookies,
  trustedProxies: string[],
  credentialTypes: readonly CredentialType[],
) {
  const readAddress = addressReader(trustedProxies);
  const publicHost = new URL(site.origin).host;

  return (request: IncomingMessage, isUpgrade = false): Inbound => {
    const { headers } = request;
    const { address, forwardedFor, viaTrustedProxy } = readAddress(request);
    const forwarded = (name: string) => (viaTrustedProxy ? lastValue(headers[name]) : undefined);
    const { host, hostname, target, path } = parseDestination(
      forwarded('x-forwarded-host') ?? headers.host ?? publicHost,
      request.url ?? '',
    );
    const id = forwarded('x-request-id');
    const protocol = forwarded('x-forwarded-proto')?.toLowerCase();
    const secure =
      protocol === undefined ? site.secure || 'encrypted' in request.socket : /^(https|wss)$/.test(protocol);
    return {
      id: id !== undefined && REQUEST_ID.test(id) ? id : randomUUID(),
      method: request.method ?? 'GET',
      protocol: secure ? 'https' : 'http',
      host,
      hostname,
      target,
      path,
      address,
      forwardedFor,
      viaTrustedProxy,
      headers,
      cookies: cookies.read(headers.cookie),
      bearer: ownBearerToken(headers.authorization, credentialTypes),
      isBasic: false,
      isClientUnknown: false,
      hasBody: hasBody(headers),
      isUpgrade,
      route: undefined,
      userId: undefined,
      userLocale: undefined,
    };
  };
}

export function hasBody(headers: IncomingHttpHeaders): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length'] ?? 0) > 0;
}

/** Where a proxy appends to a header, only the last value comes from that proxy. */
function lastValue(header: string | string[] | undefined): string | undefined {
  return typeof header === 'string'
    ? header.slice(header.lastIndexOf(',') + 1).trim() || undefined
    : undefined;
}

/** Returns the tokens to authenticate. With one of the gateway's bearer tokens, the cookies are ignored. */
export function presentedTokens({ bearer, cookies }: Inbound): PresentedTokens {
  return bearer === undefined ? cookies : { access: [bearer], refresh: [] };
}

/** Whether the request has credentials that a browser adds by itself, also when another site causes the request. */
export function hasAmbientCredentials({ bearer, isBasic, cookies }: Inbound): boolean {
  return bearer === undefined ? cookies.access.length + cookies.refresh.length > 0 : isBasic;
}

export function describeClient({ address, headers }: Inbound): Client {
  return { address, userAgent: headers['user-agent']?.slice(0, 256) };
}
