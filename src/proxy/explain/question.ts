// Turns what `explain` is asked into the request and the user that the rules judge.
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { GatewayError } from '../../base/errors.js';
import { startingMembership } from '../../core/memberships/in-force.js';
import { findMembership } from '../../core/memberships/membership.js';
import type { User } from '../../core/policy/identity.js';
import type { Services } from '../../core/services.js';
import { toUser } from '../../core/users/account.js';
import { requireAccountByIdentifier } from '../../core/users/find-account.js';
import type { Inbound } from '../../http/inbound.js';
import type { HttpRuntime } from '../../http/runtime.js';
import { STAND_INS } from './stand-ins.js';

export interface Question {
  method: string;
  /** A whole URL, or a path at the public URL. */
  url: string;
  /** A username, e-mail address, phone number or id. Without it, the request is anonymous. */
  user?: string;
  /** Which of the user's tenants the request acts in. The default is the one that a new session starts in. */
  tenant?: string;
  /** The client's IP address. Without it, the client is in no network. */
  address?: string;
}

const URL_PARTS = /^(?:(https?):\/\/([^/?#]+)|(?=\/))([^#]*)/i;

export async function findUser(services: Services, { user, tenant }: Question): Promise<User | undefined> {
  if (user === undefined) return undefined;
  const account = await requireAccountByIdentifier(services, user);
  const membership =
    tenant === undefined ? startingMembership(services.config, account) : findMembership(account, tenant);
  if (!membership)
    throw new GatewayError('NOT_FOUND', { message: 'The user is not a member of that tenant.' });
  return toUser(account, services.roles, membership);
}

/** This avoids `URL`, which would normalize the very dots and slashes that are being asked about. */
export function toInbound(runtime: HttpRuntime, { method, url, address }: Question): Inbound {
  if (address !== undefined && isIP(address) === 0)
    throw new GatewayError('BAD_REQUEST', { message: 'The address must be an IPv4 or IPv6 address.' });
  if (!/^[a-z-]+$/i.test(method)) {
    throw new GatewayError('BAD_REQUEST', { message: 'The method must be a word such as GET or POST.' });
  }
  const parts = URL_PARTS.exec(url);
  if (!parts) {
    throw new GatewayError('BAD_REQUEST', {
      message: 'The URL must start with http://, https:// or a slash.',
    });
  }
  const [, scheme, host, rest = ''] = parts;
  // Escape it as a browser does. The round trip replaces a lone surrogate, on which `encodeURIComponent` would throw.
  const target = Buffer.from(rest)
    .toString()
    .replace(/[^\x21-\x7e]+/g, encodeURIComponent);
  const request = {
    method: method.toUpperCase(),
    url: target.startsWith('/') ? target : `/${target}`,
    headers: { host },
    socket: scheme?.toLowerCase() === 'https' ? { encrypted: true } : {},
  };
  const inbound = runtime.read(request as unknown as IncomingMessage);
  return {
    ...inbound,
    id: STAND_INS.requestId,
    address: address ?? '',
    forwardedFor: address ?? "(the client's address)",
  };
}
