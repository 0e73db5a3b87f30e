import type { IncomingMessage } from 'node:http';
import { jwtVerify } from 'jose';
import { GatewayKeys } from './gateway-keys.js';
import { userFromClaims, type Claims, type GatehouseUser } from './user.js';
import { VerificationError } from './verification-error.js';

const DEFAULT_TIMEOUT_MS = 3000;
const CLOCK_TOLERANCE_SECONDS = 10;

/** Which gateway to trust, and who this service is. */
export interface VerifierOptions {
  /** The gateway's `publicUrl`, such as `https://app.example.com`. */
  issuer: string;
  /** This service's name under `upstreams`; with forward auth, the route's `audience`. */
  audience: string;
  /**
   * Where to fetch the keys. The default is `/auth/jwks.json` at the issuer. Set it if `authPath` differs, or to
   * use the gateway's inner address. Whoever answers there decides whom this service trusts.
   */
  keysUrl?: string | URL;
  /** Milliseconds to wait for the keys. The default is 3000. */
  timeout?: number;
  /**
   * Lets a request with no assertion through with no user, for `optional` and `public` routes. Such a request
   * may not have come through the gateway. A bad assertion is still rejected.
   */
  optional?: boolean;
  /** The time in milliseconds, for tests. The default is `Date`. */
  clock?: { now(): number };
}

type Verifier<Result> = (request: Pick<IncomingMessage, 'headers'>) => Promise<Result>;

/**
 * Creates a function that returns the user of a `node:http` request, a WebSocket upgrade included, or rejects with a
 * {@link VerificationError}. Make one and keep it, since it caches the gateway's keys.
 *
 * @example
 * const verify = createVerifier({ issuer: 'https://app.example.com', audience: 'api' });
 * const user = await verify(request);
 *
 * @throws TypeError at once, if an option is missing or malformed.
 */
export function createVerifier(options: VerifierOptions & { optional?: false }): Verifier<GatehouseUser>;
/** With `optional`, a request that has no assertion resolves with `undefined`. */
export function createVerifier(options: VerifierOptions): Verifier<GatehouseUser | undefined>;
export function createVerifier(options: VerifierOptions): Verifier<GatehouseUser | undefined> {
  const { issuer, audience, keysUrl, timeout, optional, clock } = checked(options);
  const keys = new GatewayKeys(keysUrl, timeout, clock);

  return async ({ headers }) => {
    const assertion = headers['x-user-assertion'];
    if (assertion === undefined || assertion === '') {
      if (optional) return undefined;
      throw new VerificationError('ASSERTION_MISSING');
    }
    try {
      const { payload } = await jwtVerify<Claims>(String(assertion), (header) => keys.find(header), {
        algorithms: ['ES256'],
        issuer,
        audience,
        requiredClaims: ['sub', 'exp'],
        clockTolerance: CLOCK_TOLERANCE_SECONDS,
        currentDate: new Date(clock.now()),
      });
      return userFromClaims(payload);
    } catch (cause) {
      throw cause instanceof VerificationError
        ? cause
        : new VerificationError('ASSERTION_INVALID', { cause });
    }
  };
}

/** jose skips the check of an issuer or audience that is undefined, as an unset variable would leave it. */
function checked(options: Partial<VerifierOptions> = {}) {
  const { audience, timeout = DEFAULT_TIMEOUT_MS, optional = false, clock = Date } = options;
  const issuer = httpUrl(
    options.issuer,
    "`issuer` must be the gateway's publicUrl, such as https://app.example.com",
  ).origin;
  const keysUrl = httpUrl(
    options.keysUrl ?? `${issuer}/auth/jwks.json`,
    '`keysUrl` must be an http or https URL',
  );
  if (typeof audience !== 'string' || audience === '') {
    throw new TypeError("`audience` must be this service's name in the gateway's configuration");
  }
  if (!Number.isInteger(timeout) || timeout <= 0) {
    throw new TypeError('`timeout` must be a positive whole number of milliseconds');
  }
  if (typeof optional !== 'boolean') throw new TypeError('`optional` must be true or false');
  return { issuer, audience, keysUrl, timeout, optional, clock };
}

function httpUrl(value: string | URL | undefined, problem: string): URL {
  const url = URL.parse(String(value));
  if (!url || !/^https?:$/.test(url.protocol)) throw new TypeError(problem);
  return url;
}
