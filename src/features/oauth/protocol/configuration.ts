import type { JWK } from 'jose';
import { errors, type ClientMetadata, type Configuration, type KoaContextWithOIDC } from 'oidc-provider';
import { DAY, HOUR, MINUTE, toSeconds } from '../../../base/clock.js';
import type { Config } from '../../../config/config.js';
import { offeredLanguages } from '../../../core/languages/choose.js';
import {
  configuredClient,
  isSelfRegistered,
  resourceOf,
  takesRegistrations,
} from '../../../core/policy/oauth-access.js';
import type { Services } from '../../../core/services.js';
import { outboundFetch } from '../../../http/outbound-fetch.js';
import { applicationType, hasOrigin } from '../clients/redirect-uris.js';
import { canonicalResource, logoutUris, routesFor } from '../issuer.js';
import { knownScopes, SCOPES, scopesOfClient } from '../scopes.js';
import type { ClientConfig } from '../settings.js';
import { createAdapter, verifyOnce } from './adapter.js';
import { authorize, createPolicy } from './authorization.js';
import { currentCall } from './call.js';
import { CLAIMS, toProviderAccount } from './claims.js';
import { PATHS } from './paths.js';
import { beginRegistration } from './registration.js';

const LIFETIMES = {
  AuthorizationCode: MINUTE,
  DeviceCode: 10 * MINUTE,
  AccessToken: HOUR,
  ClientCredentials: HOUR,
  IdToken: HOUR,
  RefreshToken: 30 * DAY,
  // The library stores none of these three, but asks for their lifetimes.
  Session: MINUTE,
  Interaction: MINUTE,
  Grant: MINUTE,
};

const OFF = { enabled: false };

export function createConfiguration(services: Services, origin: string, keys: JWK[]): Configuration {
  const { config } = services;
  return {
    adapter: (kind) => createAdapter(services, kind),
    clients: Object.entries(config.clients).map(([id, client]) => toClientMetadata(id, client)),
    jwks: { keys },
    routes: PATHS,
    ttl: Object.fromEntries(Object.entries(LIFETIMES).map(([kind, lifetime]) => [kind, toSeconds(lifetime)])),
    scopes: [...SCOPES],
    claims: CLAIMS,
    // Many apps read the ID token alone, and never call userinfo.
    conformIdTokenClaims: false,
    responseTypes: ['code'],
    clientAuthMethods: ['client_secret_basic', 'client_secret_post', 'none'],
    enabledJWA: { idTokenSigningAlgValues: ['RS256'] },
    discovery: {
      prompt_values_supported: ['none', 'login', 'consent', 'select_account'],
      ui_locales_supported: offeredLanguages(config),
    },
    // Many apps with a secret of their own send no challenge. One that does is held to it.
    pkce: {
      required: (_ctx, { clientId, clientSecret }) =>
        !clientSecret || (configuredClient(config, clientId)?.requirePkce ?? true),
    },
    extraParams: { scope: (ctx) => completeScope(config, ctx) },
    interactions: { policy: createPolicy(), url: () => '/' },
    loadExistingGrant: authorize,
    async findAccount(_ctx, sub, token) {
      // Without a token, this is for the session, which the gateway has verified.
      if (!token) return { accountId: sub, claims: () => ({ sub }) };
      const verified = await verifyOnce(services, token.grantId ?? '');
      return verified && toProviderAccount(verified);
    },
    // A grant knows its session, and `verifyGrant` checks it.
    expiresWithSession: () => false,
    issueRefreshToken: (_ctx, client) => client.grantTypeAllowed('refresh_token'),
    rotateRefreshToken: true,
    clientBasedCORS: (_ctx, from, { redirectUris = [] }) =>
      config.allowedOrigins.includes(from) || hasOrigin(redirectUris, from),
    renderError(ctx, out) {
      ctx.body = out;
      if (!['authorization', 'end_session'].includes(ctx.oidc.route)) return;
      Object.assign(currentCall(ctx), { protocolError: out, cannotRedirect: true });
    },
    fetch: logoutFetch(config),
    features: createFeatures(config, origin),
  };
}

function createFeatures(config: Config, origin: string): Configuration['features'] {
  const open = [
    ...new Set(config.routes.filter(takesRegistrations).map((route) => resourceOf(route, origin))),
  ];
  return {
    devInteractions: OFF,
    dPoP: OFF,
    pushedAuthorizationRequests: OFF,
    backchannelLogout: { enabled: true },
    clientCredentials: { enabled: true },
    deviceFlow: {
      enabled: true,
      deviceInfo: (ctx) => ({ address: currentCall(ctx).context.client.address }),
    },
    rpInitiatedLogout: { enabled: true, logoutSource: () => undefined },
    registration: {
      enabled: open.length > 0,
      idFactory: beginRegistration,
      issueRegistrationAccessToken: false,
    },
    revocation: { enabled: true, allowedPolicy: (_ctx, client, token) => token.clientId === client.clientId },
    introspection: {
      enabled: true,
      // An API that is not behind the gateway checks other clients' access tokens, with a secret from the config.
      allowedPolicy: (_ctx, { clientId, clientSecret }, token) =>
        token.clientId === clientId ||
        (clientSecret !== undefined && !isSelfRegistered(clientId) && token.kind !== 'RefreshToken'),
    },
    resourceIndicators: {
      enabled: true,
      useGrantedResource: () => true,
      defaultResource(_ctx, { clientId }, granted) {
        if (granted || !isSelfRegistered(clientId)) return granted;
        // A client that registered itself is admitted to routes, and not as an app that users sign in to.
        if (open.length === 1) return open[0];
        throw new errors.InvalidTarget('the resource parameter is required');
      },
      getResourceServerInfo(_ctx, indicator, { clientId }) {
        if (routesFor(config, origin, indicator, clientId).length === 0)
          throw new errors.InvalidTarget('the resource is not a route that admits this client');
        return {
          scope: SCOPES.join(' '),
          audience: canonicalResource(indicator),
          accessTokenFormat: 'opaque',
        };
      },
    },
  };
}

function toClientMetadata(
  id: string,
  { secret, redirectUris, grants, logoutUri }: ClientConfig,
): ClientMetadata {
  return {
    client_id: id,
    client_secret: secret,
    // The library takes a secret in the header or in the body, whichever of the two is named.
    token_endpoint_auth_method: secret === undefined ? 'none' : 'client_secret_basic',
    application_type:
      secret === undefined || !redirectUris.every(isWebUri) ? applicationType(redirectUris) : 'web',
    redirect_uris: redirectUris,
    grant_types: grants.map((grant) =>
      grant === 'device_code' ? 'urn:ietf:params:oauth:grant-type:device_code' : grant,
    ),
    response_types: grants.includes('authorization_code') ? ['code'] : [],
    ...(logoutUri !== undefined && {
      backchannel_logout_uri: logoutUri,
      backchannel_logout_session_required: true,
    }),
  };
}

const isWebUri = (uri: string) => /^https?:/i.test(uri);

/**
 * The library drops `offline_access` unless `prompt=consent` comes with it. Here the client's settings decide on
 * consent, as OpenID Connect Core section 11 allows. A request with no known scope gets `profile`, which is what a
 * route's upstream learns, or else `openid` (RFC 6749 section 3.3).
 */
function completeScope(config: Config, { oidc, query }: KoaContextWithOIDC): void {
  const { params = {}, client, body } = oidc;
  const allowed = scopesOfClient(config, client?.clientId ?? '').filter(
    (scope) => scope !== 'offline_access' || client?.grantTypeAllowed('refresh_token'),
  );
  const scopes = knownScopes((body ?? query).scope).filter((scope) => allowed.includes(scope));
  params.scope = scopes.join(' ') || (allowed.includes('profile') ? 'profile' : 'openid');
}

/** The library's only outbound requests go through this. It reaches the config's `logoutUri`s, and no address that a request has supplied. */
function logoutFetch(config: Config): Configuration['fetch'] {
  const allowed = logoutUris(config).map((uri) => new URL(uri).href);
  const send = outboundFetch({ proxy: config.outboundProxy });
  return async (url, { method, headers, body, signal } = {}) => {
    if (typeof url !== 'string' || !allowed.includes(url) || !(body instanceof URLSearchParams))
      throw new Error('The provider may only post to a logoutUri');
    const init = { method, headers: [...new Headers(headers)], body: body.toString(), signal };
    const reply = await send(url, { ...init, redirect: 'manual' });
    await reply.arrayBuffer();
    return new Response(null, { status: reply.status });
  };
}
