// Reads a PostgreSQL URL as libpq does, with one difference: a URL that asks for TLS has its certificate verified
// in full unless it says otherwise, as in node-postgres.
import { SECOND } from '../../base/clock.js';

/** `opportunistic` is libpq's `prefer`: unverified TLS if the server offers it, and otherwise none. */
export type TlsMode = 'off' | 'opportunistic' | 'unverified' | 'verify-ca' | 'verify-full';

export interface TlsSettings {
  mode: TlsMode;
  /** A path, or `system`. */
  sslrootcert?: string;
  sslcert?: string;
  sslkey?: string;
  sslpassword?: string;
}

export interface PostgresUrl {
  /** The URL without the parameters that the other fields hold. */
  connectionString: string;
  tls: TlsSettings;
  schema?: string;
  connectTimeoutMs?: number;
}

const TLS_FILES = ['sslrootcert', 'sslcert', 'sslkey'];
/** Parameters that libpq would reject. */
export const NON_LIBPQ_PARAMETERS = ['schema', 'ssl', 'uselibpqcompat'];
/** libpq would wait for ever with `connect_timeout=0`, and requests would pile up. */
const UNLIMITED_CONNECT_TIMEOUT_MS = 60 * SECOND;

type Parameter = (name: string) => string | undefined;

export function parsePostgresUrl(url: string, env = process.env): PostgresUrl {
  const { searchParams } = new URL(url);
  const parameter: Parameter = (name) => searchParams.getAll(name).at(-1) || undefined;
  const seconds = Number(parameter('connect_timeout') ?? (env.PGCONNECT_TIMEOUT || undefined));
  const handled = [...NON_LIBPQ_PARAMETERS, ...TLS_FILES, 'sslmode', 'sslpassword', 'connect_timeout'];
  return {
    connectionString: withoutParameters(url, handled),
    tls: {
      mode: chooseTlsMode(parameter, env.PGSSLMODE),
      sslrootcert: parameter('sslrootcert'),
      sslcert: parameter('sslcert'),
      sslkey: parameter('sslkey'),
      sslpassword: parameter('sslpassword'),
    },
    schema: parameter('schema'),
    connectTimeoutMs: Number.isNaN(seconds) ? undefined : toConnectTimeout(seconds),
  };
}

/** At least two seconds, as in libpq, and no more than a timer can hold. */
const toConnectTimeout = (seconds: number) =>
  seconds > 0 ? Math.min(Math.max(2, seconds) * SECOND, 2 ** 30) : UNLIMITED_CONNECT_TIMEOUT_MS;

function chooseTlsMode(parameter: Parameter, modeInEnvironment: string | undefined): TlsMode {
  const [sslmode, ssl, rootcert] = ['sslmode', 'ssl', 'sslrootcert'].map(parameter);
  if (sslmode === 'disable') return 'off';
  if (sslmode === 'no-verify') return 'unverified';
  // A public certificate authority signs for anyone, so with those the name is always checked.
  if (parameter('uselibpqcompat') === 'true' && rootcert !== 'system') {
    if (sslmode === 'prefer') return 'opportunistic';
    if (sslmode === 'require') return rootcert ? 'verify-ca' : 'unverified';
    if (sslmode === 'verify-ca' && rootcert) return 'verify-ca';
  }
  if (sslmode ?? TLS_FILES.some(parameter)) return 'verify-full';

  if (ssl === '0' || ssl === 'false') return 'off';
  if (ssl === 'no-verify') return 'unverified';
  if (ssl ?? parameter('sslnegotiation') === 'direct') return 'verify-full';

  if (!modeInEnvironment || modeInEnvironment === 'allow') return 'opportunistic';
  if (modeInEnvironment === 'disable') return 'off';
  return modeInEnvironment === 'no-verify' ? 'unverified' : 'verify-full';
}

/** The rest stays as it was written: `URLSearchParams` would turn `%20` into `+`, which libpq does not decode. */
export function withoutParameters(url: string, names: readonly string[]): string {
  const [, base = url, query = ''] = /^([^?]*)\?(.*)$/.exec(url) ?? [];
  const kept = query.split('&').filter((pair) => {
    const [name] = new URLSearchParams(pair).keys();
    return name !== undefined && !names.includes(name);
  });
  return kept.length > 0 ? `${base}?${kept.join('&')}` : base;
}
