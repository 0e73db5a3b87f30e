import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import proxyAddr from 'proxy-addr';

export interface ClientAddress {
  /** The client: the rightmost address that is not a trusted proxy. */
  address: string;
  /** The addresses from the client to the peer. What the client claimed about hops before itself is left out. */
  forwardedFor: string;
  /** Whether the peer is a trusted proxy, whose `X-Forwarded-*` headers count. */
  viaTrustedProxy: boolean;
}

const MAX_ADDRESSES_REMEMBERED = 10_000;

export function addressReader(trustedProxies: string[]): (request: IncomingMessage) => ClientAddress {
  const isTrusted = trustedProxies.length > 0 ? trustTest(trustedProxies) : () => false;

  return (request) => {
    let address = plainAddress(request.socket.remoteAddress ?? '');
    let forwardedFor = address;
    const viaTrustedProxy = isTrusted(address);
    if (viaTrustedProxy) {
      for (const claimed of String(request.headers['x-forwarded-for'] ?? '')
        .split(',')
        .reverse()) {
        const hop = plainAddress(claimed.trim());
        if (isIP(hop) === 0) break;
        address = hop;
        forwardedFor = `${hop}, ${forwardedFor}`;
        if (!isTrusted(hop)) break;
      }
    }
    return { address, forwardedFor, viaTrustedProxy };
  };
}

/** The returned function caches its results, since parsing an address costs more than the rest of a warm request's checks. */
function trustTest(trustedProxies: string[]): (address: string) => boolean {
  const test = proxyAddr.compile(trustedProxies);
  const answers = new Map<string, boolean>();
  return (address) => {
    let answer = answers.get(address);
    if (answer === undefined) {
      if (answers.size >= MAX_ADDRESSES_REMEMBERED) answers.clear();
      // A copy, since a slice would keep the whole header alive.
      answers.set(Buffer.from(address).toString(), (answer = test(address, 0)));
    }
    return answer;
  };
}

/** Returns the address without the port that some balancers add, and with IPv4 spelled as IPv4. */
function plainAddress(text: string): string {
  if (!text.includes(':')) return text;
  const bare = /^\[(.*)\](?::\d+)?$/.exec(text)?.[1] ?? /^([\d.]+):\d+$/.exec(text)?.[1] ?? text;
  return bare.replace(/^::ffff:(?=[\d.]+$)/i, '');
}
