import type { Clock } from '../../base/clock.js';
import { GatewayError, isGatewayError } from '../../base/errors.js';
import type { Logger } from '../../base/logger.js';
import type { Metrics } from '../../base/metrics.js';
import type { Client } from '../events/audit-log.js';
import { BearerAuthenticator } from './bearer-authenticator.js';
import type { CredentialType } from './bearer-credential.js';
import type { IdentityCache } from './identity-cache.js';
import type { Lease } from './lease.js';
import { newStamp } from './record.js';
import { judge, type Occasion, type Presentation, type Verdict } from './rotation.js';
import { MAX_WRITE_ATTEMPTS, type Sessions, type TokenSet } from './sessions.js';
import type { SessionStore } from './store.js';
import { accessLifetime, claimedGeneration, type TokenClaims, type Tokens } from './tokens.js';
import type { VerifiedCredential } from './verifier.js';

/** The tokens that came with a request. Browsers may send several cookies of one name. */
export interface PresentedTokens {
  access: readonly string[];
  refresh: readonly string[];
}

export interface Authenticated {
  lease: Lease;
  accessExpiresAt: number;
  /** Present when the response must carry new tokens. */
  tokenSet?: TokenSet;
}

interface Dependencies {
  sessions: Sessions;
  store: SessionStore;
  cache: IdentityCache;
  tokens: Tokens;
  credentialTypes: readonly CredentialType[];
  bearerAuthenticator: BearerAuthenticator;
  clock: Clock;
  log: Logger;
  metrics: Metrics;
}

/** Bounds the look-ups that one request can cause. */
const MAX_SESSIONS_TRIED = 4;
const [TOKEN_EXPIRED, UNAUTHENTICATED] = [
  new GatewayError('TOKEN_EXPIRED'),
  new GatewayError('UNAUTHENTICATED'),
];

/** Turns tokens into an identity, renewing them where they are due. */
export class Authenticator {
  constructor(private readonly dependencies: Dependencies) {}

  /** The warm path. */
  cached({ access, refresh }: PresentedTokens): Authenticated | undefined {
    const found = this.dependencies.cache.find(cacheKey(access), cacheKey(refresh));
    this.dependencies.metrics.count(found ? 'cache-hit' : 'cache-miss');
    return found;
  }

  /**
   * Like `authenticate`, but rides out an outage of the stores on what is cached. Tokens that need no store to
   * be refused are refused at once, since a rejected promise would cost more than serving a good one.
   */
  authenticateOrRecall(
    credentials: PresentedTokens,
    occasion: Occasion,
    client: Client,
  ): GatewayError | Promise<Authenticated> {
    const outcome = this.begin(credentials, occasion, client);
    if (isGatewayError(outcome)) return outcome;
    return outcome.catch((error: unknown) => {
      if (!isGatewayError(error, 'STORE_UNAVAILABLE')) throw error;
      this.dependencies.cache.noteFailure(error);
      const recalled = this.dependencies.cache.find(
        cacheKey(credentials.access),
        cacheKey(credentials.refresh),
      );
      if (!recalled) throw error;
      return recalled;
    });
  }

  /** Asks the stores. It refuses with a 401, or with a 503 if they cannot answer. */
  async authenticate(
    credentials: PresentedTokens,
    occasion: Occasion,
    client: Client,
  ): Promise<Authenticated> {
    const outcome = this.begin(credentials, occasion, client);
    if (isGatewayError(outcome)) throw outcome;
    return outcome;
  }

  /** The sessions that the tokens name, however old the tokens are. It signs nobody in. */
  async sessionsOf({ access, refresh }: PresentedTokens): Promise<VerifiedCredential[]> {
    const { tokens, sessions } = this.dependencies;
    const claims = onePerSession([...tokens.verify('refresh', refresh), ...tokens.verify('access', access)]);
    // An old token cannot vouch for recent use, but a newer one might: idleness is not held against them.
    const verifier = await Promise.all(
      claims.map((token) => sessions.find({ ...token, issuedAt: Infinity })),
    );
    return verifier.filter((verified) => verified !== undefined);
  }

  /**
   * The part of a grant that is still safe to send. By the time a slow response leaves, its tokens may have
   * been replaced or the session ended, and they would overwrite better cookies.
   */
  async stillCurrent(tokenSet: TokenSet): Promise<TokenSet | undefined> {
    const verified = await this.dependencies.sessions.find(tokenSet.record).catch(() => undefined);
    if (!verified) return undefined;
    const { generation, presentedAt } = verified.record;
    const awaited = generation === tokenSet.record.generation && presentedAt === null;
    return awaited ? tokenSet : { ...tokenSet, refresh: undefined };
  }

  private begin(
    credentials: PresentedTokens,
    occasion: Occasion,
    client: Client,
  ): GatewayError | Promise<Authenticated> {
    const { tokens, credentialTypes, bearerAuthenticator, clock } = this.dependencies;
    const [bearer = ''] = credentials.access;
    const type = credentialTypes.find((each) => each.recognizes(bearer));
    if (type) return bearerAuthenticator.authenticate(type, bearer, client);

    const accesses = occasion === 'refresh' ? [] : tokens.verify('access', credentials.access);
    const valid = accesses.filter(({ expiresAt }) => clock.now() < expiresAt);
    let verified: TokenClaims[] | undefined;
    const refreshes = () => (verified ??= onePerSession(tokens.verify('refresh', credentials.refresh)));
    if (valid.length === 0 && refreshes().length === 0)
      return accesses.length > 0 ? TOKEN_EXPIRED : UNAUTHENTICATED;

    return (async () => {
      for (const access of onePerSession(valid)) {
        const served = await this.byAccess(access, refreshes, credentials, client);
        if (served) return served;
      }
      for (const refresh of refreshes()) {
        const served = await this.byRefresh(refresh, occasion, client);
        if (served) return served;
      }
      throw new GatewayError('SESSION_ENDED');
    })();
  }

  private async byAccess(
    access: TokenClaims,
    refreshes: () => TokenClaims[],
    sent: PresentedTokens,
    client: Client,
  ) {
    const { cache } = this.dependencies;
    // Real or forged, a refresh token of the same generation changes nothing, and so need not be verified.
    const agrees = sent.refresh.every((token) => claimedGeneration(token) === access.generation);
    const { generation } = (agrees ? undefined : refreshes().find(({ id }) => id === access.id)) ?? access;
    const outcome = await this.present(
      access,
      { generation, hasValidAccess: true, occasion: 'request' },
      client,
    );
    if (!outcome) return undefined;
    const served = {
      lease: cache.lease(outcome.verified, access.issuedAt),
      accessExpiresAt: access.expiresAt,
    };
    cache.remember(cacheKey(sent.access), { ...served, refreshToken: cacheKey(sent.refresh) });
    return served;
  }

  private async byRefresh(refresh: TokenClaims, occasion: Occasion, client: Client) {
    const { tokens, cache, clock } = this.dependencies;
    const { generation } = refresh;
    const outcome = await this.present(refresh, { generation, hasValidAccess: false, occasion }, client);
    if (!outcome) return undefined;
    const { verdict, verified } = outcome;
    const { record } = verified;
    if (verdict === 'stale') throw new GatewayError('TOKEN_STALE');
    if (verdict === 'theft') return this.endStolen(verified, generation, client);

    const lease = cache.lease(verified, refresh.issuedAt);
    if (verdict === 'serve') {
      return {
        lease,
        accessExpiresAt: Math.min(record.refreshedAt + accessLifetime(record.policy), record.expiresAt),
      };
    }
    this.dependencies.metrics.count('refresh');
    // The new tokens are not cached: their first use must reach the store, which notes it as presented.
    const tokenSet: TokenSet =
      verdict === 'renew-both'
        ? {
            record,
            access: tokens.issueAccess(verified, record.generation, clock.now()),
            refresh: tokens.issueRefresh(record),
          }
        : { record, access: tokens.issueAccess(verified, generation, clock.now()) };
    return { lease, accessExpiresAt: tokenSet.access.expiresAt, tokenSet };
  }

  /** Applies the rules of rotation as one atomic step. Nothing means that the session is not live. */
  private async present(
    token: TokenClaims,
    presentation: Presentation,
    { address }: Client,
  ): Promise<{ verdict: Verdict; verified: VerifiedCredential } | undefined> {
    const { sessions, store, clock } = this.dependencies;
    for (let attempt = 0; attempt < MAX_WRITE_ATTEMPTS; attempt++) {
      const verified = await sessions.find(token);
      if (!verified) return undefined;
      const stored = verified.record;
      // An invisible refresh answers in cookies, and this session's successor would never arrive.
      const cannotDeliver = stored.policy.delivery === 'body' && presentation.occasion !== 'refresh';
      if (cannotDeliver && !presentation.hasValidAccess) throw new GatewayError('UNAUTHENTICATED');

      const { verdict, record } = judge(stored, presentation, clock.now());
      if (record === stored) return { verdict, verified };
      const written = { ...record, address: address ?? record.address, stamp: newStamp() };
      if (await store.replace(stored.stamp, written)) {
        // The session may have been ended, or its user changed, while the write was on its way.
        const after = await sessions.confirm(verified);
        return after && { verdict, verified: { ...after, record: written } };
      }
    }
    throw new GatewayError('STORE_UNAVAILABLE', {
      internal: 'A session kept changing while it was refreshed',
    });
  }

  private async endStolen(
    { record, account }: VerifiedCredential,
    generation: number,
    client: Client,
  ): Promise<never> {
    const details = { presentedGeneration: generation, currentGeneration: record.generation };
    await this.dependencies.sessions.end([record], { type: 'token_theft', target: account, client, details });
    this.dependencies.metrics.count('theft');
    const fields = { userId: account.id, sessionId: record.id, address: client.address };
    this.dependencies.log.warn(fields, 'A replaced refresh token was used again, so its session is ended');
    throw new GatewayError('SESSION_ENDED');
  }
}

function cacheKey(tokens: readonly string[]): string {
  return tokens.length === 1 ? (tokens[0] ?? '') : tokens.join(' ');
}

/** Of each session the latest generation, since an older one beside it is only a leftover cookie. */
function onePerSession(tokens: readonly TokenClaims[]): TokenClaims[] {
  const latest = new Map<string, TokenClaims>();
  for (const token of tokens) {
    if (token.generation > (latest.get(token.id)?.generation ?? -1)) latest.set(token.id, token);
  }
  return [...latest.values()].slice(0, MAX_SESSIONS_TRIED);
}
