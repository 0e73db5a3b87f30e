// Single sign-on: the redirect to an OpenID Connect provider, and the callback.
import { isGatewayError } from '../../base/errors.js';
import { invitationTokenIn } from '../../core/invitations/link.js';
import type { SessionRef } from '../../core/sessions/record.js';
import type { Site } from '../../http/site.js';
import { Forward } from '../../ui/components/forward.js';
import { Card } from '../../ui/components/layout.js';
import { readPageState, savePageState } from '../../ui/forms/page-state-records.js';
import { hasRoomForRecords, recordOwner } from '../../ui/forms/record-quotas.js';
import type { Page } from '../../ui/page.js';
import type { PageCall, PageResult, Redirect } from '../../ui/page-call.js';
import { showSignInForm, signInWith } from '../../ui/sign-in.js';
import { beginProviderLogin, openState, STATE_LIFETIME } from './login-state.js';
import { t } from './messages.js';
import { notices } from './notices.js';
import { requireProvider } from './oidc-client.js';
import { completeLinking, providerProof, type Callback } from './proof.js';

/** Each sign-in that is under way has a cookie, and too many would make requests too large. */
const MAX_PENDING_LOGINS = 8;
const VERIFIER_COOKIE = /^oidc\.[\da-f]+$/;

/** `state` is in the provider's address and in the callback's, and proxies and providers limit both. */
const MAX_NEXT_IN_STATE = 500;
const MAX_STORED_NEXT = 12 * 1024;
/** Marks a handle in place of a URL. No URL begins with this prefix. */
const STORED_NEXT = 'stored1:';

const verifierCookie = (nonce: string) => `oidc.${nonce}`;

export const providerRedirectUri = (site: Site, name: string, origin = site.origin) =>
  `${origin}${site.authPath}/oidc/${name}/callback`;

export const providerPages: Page[] = [
  { path: '/oidc/:name', show: startLogin, retry: showSignInForm },
  { path: '/oidc/:name/callback', show: handleCallback, retry: showSignInForm },
];

async function startLogin(call: PageCall): Promise<PageResult> {
  const { services, site, carriedQuery, next = '/' } = call;
  const { name } = requireProvider(services, call.param('name'));
  // A cookie set under another name, such as 127.0.0.1 for localhost, would not be sent with the callback.
  // The redirect is made only once, since a proxy in front may hide the host name.
  if (!site.isOwnOrigin(requestOrigin(call)) && !call.text('moved'))
    return { location: site.origin + call.url(`/oidc/${name}`, { ...carriedQuery, next, moved: 1 }) };
  return redirectToProvider(call, { next, selectAccount: carriedQuery.switch !== undefined });
}

/** Sends the browser to the provider that the path names. With `link`, its callback links that session's account. */
export async function redirectToProvider(
  call: PageCall,
  { next, link, selectAccount }: { next: string; link?: SessionRef; selectAccount: boolean },
): Promise<Redirect> {
  const { services, site, cookies } = call;
  const provider = call.param('name');
  const [here, origin] = [requestOrigin(call), site.signInOrigin(call.context.inbound)];
  const endsElsewhere = site.isOwnOrigin(here) && here !== origin;
  const login = {
    provider,
    redirectUri: providerRedirectUri(site, provider),
    origin,

    next: await shortenNext(call, endsElsewhere && next.startsWith('/') ? here + next : next),
    link,
  };
  const { url, nonce, verifier } = await beginProviderLogin(services, login, selectAccount);
  const pendingLogins = cookies.names.filter((each) => VERIFIER_COOKIE.test(each));
  for (const old of pendingLogins.slice(0, 1 - MAX_PENDING_LOGINS)) cookies.clear(old);
  cookies.set(verifierCookie(nonce), verifier, STATE_LIFETIME);
  return { location: url };
}

async function handleCallback(call: PageCall): Promise<PageResult> {
  const { services, site, context, cookies } = call;
  const { name: provider } = requireProvider(services, call.param('name'));
  const query = context.inbound.target.slice(context.inbound.path.length + 1);
  const state = await openState(services, call.text('state') ?? '');
  let verifier: string | undefined;
  if (state) {
    const { origin, nonce, next } = state.data;
    // The provider knows one redirect URI. Only that URI forwards the callback, so there can be no redirect loop.
    if (requestOrigin(call) === site.origin && origin !== site.origin && site.isOwnOrigin(origin))
      return { location: `${providerRedirectUri(site, provider, origin)}?${query}` };
    call.next = await restoreNext(call, next);
    verifier = cookies.get(verifierCookie(nonce));
    cookies.clear(verifierCookie(nonce));
  }
  const invitationToken = state && invitationTokenIn(services.config, call.next);
  const callback = { provider, query, state, verifier, invitationToken };
  const answer = await (state?.data.link
    ? finishLinking(call, callback, state.data.link)
    : signInWith(call, providerProof(services, callback, context.client)));
  if (!('location' in answer) || services.config.cookies.sameSite !== 'strict') return answer;
  // A redirect would still count as coming from the provider's site, and so would go without strict cookies.
  return <Forward title={t('sso.signedIn')} to={answer.location} />;
}

async function finishLinking(call: PageCall, callback: Callback, session: SessionRef): Promise<PageResult> {
  try {
    await completeLinking(call.services, callback, session, call.context.client);
    return call.goTo('/account', { done: notices.linked });
  } catch (error) {
    if (!isGatewayError(error) || error.status >= 500) throw error;
    call.error = error;
    return (
      <Card title={t('sso.link.failed')}>
        <a class="button primary" href={call.url('/account')}>
          {t('common.backToAccount')}
        </a>
      </Card>
    );
  }
}

async function shortenNext(call: PageCall, next: string): Promise<string> {
  const { services } = call;
  if (next.length <= MAX_NEXT_IN_STATE) return next;
  const mayStore = next.length <= MAX_STORED_NEXT && (await hasRoomForRecords(services, recordOwner(call)));
  return mayStore ? STORED_NEXT + (await savePageState(services, recordOwner(call), { next })) : next;
}

async function restoreNext({ services }: PageCall, next: string): Promise<string> {
  if (!next.startsWith(STORED_NEXT)) return next;
  const stored = (await readPageState(services, next.slice(STORED_NEXT.length))) as
    { next: string } | undefined;
  return stored?.next ?? '/';
}

/** The request's host, at the public URL's scheme and port. */
function requestOrigin({ site, context }: PageCall): string {
  const { protocol, port } = new URL(site.origin);
  return `${protocol}//${context.inbound.hostname}${port && `:${port}`}`;
}
