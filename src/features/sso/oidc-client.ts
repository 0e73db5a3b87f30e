import type * as OpenIdClient from 'openid-client';
import type { ClientAuth, Configuration } from 'openid-client';
import { HOUR, type Clock } from '../../base/clock.js';
import { sha256 } from '../../base/digest.js';
import { GatewayError, isGatewayError } from '../../base/errors.js';
import { lazyModule } from '../../base/lazy-module.js';
import type { Logger } from '../../base/logger.js';
import { isExhaustion, overloaded } from '../../base/resources.js';
import { errorCode, errorMessage } from '../../base/setup-error.js';
import type { Services } from '../../core/services.js';
import type { Subject } from '../../core/users/provider-links.js';
import type { ProviderConfig } from './settings.js';

type Dependencies = Pick<Services, 'config' | 'clock' | 'log'>;

/** The user whom the provider has authenticated. */
export interface ProviderUser extends Subject {
  /** Set only if the provider has verified the address. */
  email?: string;
  name?: string;
  groups: string[];
}

/** The values that bind an authorization response to its request. */
export interface AuthorizationParams {
  redirectUri: string;
  state: string;
  nonce: string;
  verifier: string;
}

const TIMEOUT_SECONDS = 5;
const OUTAGE_CODES = new Set([
  'OAUTH_TIMEOUT',
  'OAUTH_ABORT',
  'OAUTH_RESPONSE_IS_NOT_CONFORM',
  'OAUTH_RESPONSE_IS_NOT_JSON',
]);

const loadOpenIdClient = lazyModule<typeof OpenIdClient>('openid-client', import.meta);

/**
 * The client for one OpenID Connect provider. The provider is first contacted when someone signs in, so its outage
 * cannot delay anything else.
 */
export class OidcClient {
  private discovered?: { configuration: Promise<Configuration>; at: number };

  constructor(
    readonly name: string,
    readonly config: ProviderConfig,
    private readonly services: { clock: Clock; log: Logger },
  ) {}

  get label(): string {
    return this.config.label ?? this.name;
  }

  async authorizationUrl({ redirectUri, state, nonce, verifier }: AuthorizationParams): Promise<string> {
    const configuration = await this.discover();
    const { allow, roles, scopes } = this.config;
    const readsGroups = roles.map !== undefined || (typeof allow === 'object' && allow.groups !== undefined);
    // Some providers return groups only with this scope, and others reject a scope that they do not list.
    const requestsGroups = readsGroups && configuration.serverMetadata().scopes_supported?.includes('groups');
    return (await loadOpenIdClient()).buildAuthorizationUrl(configuration, {
      redirect_uri: redirectUri,
      scope: [
        ...new Set(['openid', ...(scopes ?? ['email', 'profile', ...(requestsGroups ? ['groups'] : [])])]),
      ].join(' '),
      state,
      nonce,
      code_challenge: sha256(verifier),
      code_challenge_method: 'S256',
    }).href;
  }

  /**
   * Exchanges the code in the callback's query. Returns undefined if the provider denied the request or its
   * response is invalid.
   */
  async exchangeCode(
    query: string,
    { redirectUri, state, nonce, verifier }: AuthorizationParams,
  ): Promise<ProviderUser | undefined> {
    const { authorizationCodeGrant, fetchUserInfo } = await loadOpenIdClient();
    const configuration = await this.discover();
    try {
      const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier };
      const tokens = await authorizationCodeGrant(configuration, new URL(`${redirectUri}?${query}`), checks);
      const claims = tokens.claims();
      if (!claims) return undefined;
      const info = configuration.serverMetadata().userinfo_endpoint
        ? await fetchUserInfo(configuration, tokens.access_token, claims.sub)
        : {};
      return { issuer: claims.iss, subject: claims.sub, ...this.toProfile([claims, info]) };
    } catch (error) {
      // fetch reports a failed connection as a TypeError.
      if (OUTAGE_CODES.has(errorCode(error) ?? '') || (error instanceof TypeError && error.cause))
        throw this.toUnavailableError(error);
      this.services.log.warn(
        { provider: this.name, cause: describeError(error) },
        "A provider's answer was refused",
      );
      return undefined;
    }
  }

  private toProfile(sources: Record<string, unknown>[]): Omit<ProviderUser, keyof Subject> {
    const text = (value: unknown) => (typeof value === 'string' ? value : undefined);
    const first = (claim: string) =>
      sources.map((source) => readClaim(source, claim)).find((value) => value !== undefined);
    const verified = sources.find((source) => String(source.email_verified) === 'true' && source.email);
    return {
      email: text(verified?.email),
      name: text(first('name')),
      groups: [first(this.config.roles.claim)].flat().flatMap((group) => text(group) ?? []),
    };
  }

  private discover(): Promise<Configuration> {
    const now = this.services.clock.now();
    if (this.discovered && Math.abs(now - this.discovered.at) < HOUR) return this.discovered.configuration;
    const configuration = this.fetchConfiguration().catch((error: unknown) => {
      this.discovered = undefined;
      throw this.toUnavailableError(error);
    });
    this.discovered = { configuration, at: now };
    return configuration;
  }

  private async fetchConfiguration(): Promise<Configuration> {
    const oidc = await loadOpenIdClient();
    const { issuer, clientId, clientSecret } = this.config;
    const authenticate: ClientAuth = (server, ...rest) => {
      const basic = server.token_endpoint_auth_methods_supported?.includes('client_secret_basic') ?? true;
      (basic ? oidc.ClientSecretBasic : oidc.ClientSecretPost)(clientSecret)(server, ...rest);
    };
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- Marked so only to stand out. The config warns of plain http.
    const plainHttp = issuer.startsWith('http:') ? [oidc.allowInsecureRequests] : [];
    return oidc.discovery(
      new URL(issuer),
      clientId,
      {},
      clientSecret === undefined ? oidc.None() : authenticate,
      {
        timeout: TIMEOUT_SECONDS,
        // Without this the ID token's signature is not checked.
        execute: [oidc.enableNonRepudiationChecks, ...plainHttp],
      },
    );
  }

  private toUnavailableError(error: unknown): GatewayError {
    if (isGatewayError(error)) return error;
    if (error instanceof Error && isExhaustion(error.cause)) return overloaded(error.cause);
    return new GatewayError('PROVIDER_UNAVAILABLE', {
      message: `${this.label} did not answer. Try again shortly, or sign in another way.`,
      internal: `${this.name}: ${describeError(error)}`,
    });
  }
}

/** Reads a claim by its exact name, or else by a path such as `realm_access.roles`. */
function readClaim(claims: Record<string, unknown>, name: string): unknown {
  return (
    claims[name] ??
    name.split('.').reduce<unknown>((value, key) => (Object(value) as Record<string, unknown>)[key], claims)
  );
}

/** Returns only the messages and the OAuth error code, because the rest of such an error can contain tokens. */
function describeError(error: unknown): string {
  const { cause, error: oauthCode } = Object(error) as { cause?: unknown; error?: unknown };
  const detail =
    typeof oauthCode === 'string' ? oauthCode.slice(0, 64) : cause instanceof Error && cause.message;
  return detail ? `${errorMessage(error)}: ${detail}` : errorMessage(error);
}

const clientsByGateway = new WeakMap<object, ReadonlyMap<string, OidcClient>>();

/** Returns the gateway's clients by provider name. They are kept, since each caches its provider's metadata and keys. */
export function oidcClients(services: Dependencies): ReadonlyMap<string, OidcClient> {
  let clients = clientsByGateway.get(services);
  if (!clients) {
    const providers = Object.entries(services.config.providers);
    clients = new Map(providers.map(([name, config]) => [name, new OidcClient(name, config, services)]));
    clientsByGateway.set(services, clients);
  }
  return clients;
}
