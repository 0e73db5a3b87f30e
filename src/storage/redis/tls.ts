import { isIP } from 'node:net';
import { checkServerIdentity, type ConnectionOptions } from 'node:tls';
import { SentinelConnector, type Redis, type RedisOptions, type SentinelConnectionOptions } from 'ioredis';
import { errorMessage, SetupError } from '../../base/setup-error.js';
import { readTextFile } from '../../base/text-file.js';
import type { Address, RedisConfig } from '../../config/config.js';

export type TlsForHost = (host: string) => ConnectionOptions;

/**
 * Hosted services pick the database by the name in the handshake, which Node sends only when told to. They often
 * announce nodes by IP address, with a certificate for the name that they hand out: that is the first of `seeds`.
 */
export function tlsForHosts(config: RedisConfig, seeds: readonly Address[] = []): TlsForHost {
  const ca = readAuthorities(config);
  const seedName = seeds.find(({ host }) => !isIP(host))?.host;
  return (host) => {
    if (!isIP(host)) return { ca, servername: host };
    if (seedName === undefined) return { ca };
    return {
      ca,
      servername: seedName,
      checkServerIdentity: (_name, certificate) =>
        checkServerIdentity(seedName, certificate) && checkServerIdentity(host, certificate),
    };
  };
}

interface SentinelDialer {
  connectToSentinel: (address: Address, options?: RedisOptions) => Redis;
}

/** ioredis has one set of TLS options for all sentinels and one for any primary, so neither can hold a name. */
export function sentinelTlsOptions(
  tlsFor: TlsForHost,
): Pick<RedisOptions, 'Connector' | 'enableTLSForSentinelMode' | 'tls' | 'natMap'> {
  class NamingConnector extends SentinelConnector {
    constructor(options: unknown) {
      super(options as SentinelConnectionOptions);
      const dialer = this as unknown as SentinelDialer;
      const connect = dialer.connectToSentinel.bind(this);
      dialer.connectToSentinel = (address, more) => connect(address, { ...more, tls: tlsFor(address.host) });
    }
  }
  return {
    Connector: NamingConnector,
    enableTLSForSentinelMode: true,
    tls: {},
    // What this returns for the primary's HOST:PORT is passed to `tls.connect`.
    natMap(address: string) {
      const colon = address.lastIndexOf(':');
      const host = address.slice(0, colon);
      return { host, port: Number(address.slice(colon + 1)), ...tlsFor(host) };
    },
  };
}

function readAuthorities({ ca }: RedisConfig): string | undefined {
  try {
    return ca === undefined ? undefined : readTextFile(ca);
  } catch (error) {
    throw new SetupError(`Cannot read redis.ca: ${errorMessage(error)}`);
  }
}
