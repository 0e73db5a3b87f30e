// Replaces the library's reply wherever the gateway has a page, a sign-in or an error format of its own.
import type { KoaContextWithOIDC } from 'oidc-provider';
import { isSelfRegistered } from '../../../core/policy/oauth-access.js';
import { requireSession } from '../../../core/policy/principal.js';
import { signOut } from '../../../core/sessions/sign-out.js';
import { withQuery } from '../../../ui/address.js';
import { isHttpLoopback } from '../clients/redirect-uris.js';
import { openConsentRequest } from '../grants/consent-requests.js';
import { sidFor } from '../grants/make-grant.js';
import { sealDestination } from '../logout/destination.js';
import { rememberClientLanguage } from '../pages/client-language.js';
import { redirect, showProtocolError } from '../pages/protocol-views.js';
import { accessRequestIn, pendingStep, SIGN_IN_PARAMETER, signInMark } from './authorization.js';
import { currentCall, type ProtocolCall } from './call.js';

export async function finishReply(ctx: KoaContextWithOIDC): Promise<void> {
  const call = currentCall(ctx);
  const { context, protocolError } = call;
  // The library's cookies are for sessions and interactions of its own.
  ctx.remove('Set-Cookie');
  const location = ctx.response.get('Location');
  const discardReply = () => {
    ctx.respond = false;
    for (const name of ['Location', 'Content-Type', 'Content-Length']) ctx.remove(name);
  };

  if (call.failure !== undefined) {
    discardReply();
    return;
  }
  // A path that the library does not serve, such as that of registration while it is off, has no `oidc`.
  const oidc = ctx.oidc as KoaContextWithOIDC['oidc'] | undefined;
  if (protocolError && (call.cannotRedirect || isUntrustedRedirect(ctx, call))) {
    discardReply();
    return showProtocolError(context, protocolError, call.cannotRedirect ? undefined : location);
  }
  if (oidc?.route === 'end_session') {
    discardReply();
    rememberClientLanguage(context, oidc.params?.ui_locales);
    return redirect(context, await endSession(ctx, call));
  }
  if (oidc?.entities.Interaction) {
    discardReply();
    rememberClientLanguage(context, oidc.params?.ui_locales);
    return redirect(context, await urlOfStep(ctx, call));
  }
  await context.sendRenewedCookies();
}

/**
 * Anyone can register a client, so an error must not send a user to its site unasked. That would make the gateway an
 * open redirector (RFC 9700 section 4.11.2).
 */
function isUntrustedRedirect({ oidc, query }: KoaContextWithOIDC, { consent }: ProtocolCall): boolean {
  if (consent || !isSelfRegistered(oidc.client?.clientId ?? '')) return false;
  const uri = oidc.params?.redirect_uri ?? query.redirect_uri;
  const url = typeof uri === 'string' ? URL.parse(uri) : null;
  return !url || !isHttpLoopback(url);
}

/** Each step leads back to the authorization request, which is then decided afresh. */
async function urlOfStep(ctx: KoaContextWithOIDC, call: ProtocolCall): Promise<string> {
  const { context, principal } = call;
  const { services, runtime, inbound } = context;
  const page = (path: string, query: Record<string, string | undefined>) =>
    withQuery(runtime.site.authPath + path, query);
  const query = new URLSearchParams(ctx.querystring);
  const step = pendingStep(call);

  if (step === 'consent' && principal) {
    const redirectUri = String(ctx.oidc.params?.redirect_uri);
    const request = { ...accessRequestIn(ctx), redirectUri, query: query.toString() };
    return page('/oauth/consent', { request: await openConsentRequest(services, principal, request) });
  }
  if (step === 'second-factor')
    return page('/second-factor', { next: `${inbound.path}?${query.toString()}` });

  query.set(SIGN_IN_PARAMETER, signInMark(call));
  const { prompts } = ctx.oidc;
  const again = step === 'sign-in-again';
  return page('/sign-in', {
    next: `${inbound.path}?${query.toString()}`,
    again: again ? 'app' : undefined,
    // Without this, the user's own provider would sign them straight back in.
    switch: again || prompts.has('login') || prompts.has('select_account') ? '1' : undefined,
  });
}

/** RP-Initiated Logout, once the library has validated the request. Returns where the browser goes next. */
async function endSession(
  { oidc }: KoaContextWithOIDC,
  { context, principal }: ProtocolCall,
): Promise<string> {
  const { services, inbound, client } = context;
  const { authPath } = services.config;
  const { post_logout_redirect_uri: uri, state } = oidc.params as Record<string, string | undefined>;
  const url = uri === undefined ? undefined : new URL(uri);
  if (state !== undefined) url?.searchParams.set('state', state);
  const destination = url?.href ?? `${authPath}/sign-in?done=signed-out`;
  if (!principal) return destination;

  // Only an ID token of this very session shows that the request is not another site's. Otherwise the user is asked.
  const clientId = oidc.client?.clientId ?? '';
  const sid = (oidc.entities.IdTokenHint?.payload as { sid?: string } | undefined)?.sid;
  if (isSelfRegistered(clientId) || sid !== sidFor(requireSession(principal).id, clientId))
    return withQuery(`${authPath}/oauth/sign-out`, { to: await sealDestination(services, destination) });
  await signOut(services, inbound.cookies, { client });
  context.clearCookies();
  return destination;
}
