// Single sign-on: the way to an OpenID Connect provider, and the way back.
import { beginAtProvider, PROVIDER_STATE, providerNamed, providerProof } from './proof.js';
import { readPageState, savePageState } from '../../ui/forms/page-states.js';
import type { Site } from '../../http/site.js';
import type { Answer, PageCall } from '../../ui/page-call.js';
import type { Page } from '../../ui/page.js';
import { Forward } from '../../ui/components/forward.js';
import { signInWith, showSignInForm } from '../../ui/sign-in.js';
import { t } from './messages.js';
import { hasRoomForRecords, recordOwner } from '../../ui/forms/record-quotas.js';

/** Each sign-in that is under way has a cookie, and too many would make requests too large. */
const MAX_UNDER_WAY = 8;
const VERIFIER_COOKIE = /^oidc\.[\da-f]+$/;

/** `state` is in the provider's address and in the callback's, and proxies and providers limit both. */
const MAX_NEXT_IN_STATE = 500;
const MAX_STORED_NEXT = 12 * 1024;
/** No address begins so. */
const STORED_NEXT = 'stored1:';

const verifierCookie = (nonce: string) => `oidc.${nonce}`;

export const redirectUriOf = (site: Site, name: string, origin = site.origin) =>
  `${origin}${site.authPath}/oidc/${name}/callback`;

export const providerPages: Page[] = [
  { path: '/oidc/:name', show: startLogin, retry: showSignInForm },
  { path: '/oidc/:name/callback', show: handleCallback, retry: showSignInForm },
];

async function startLogin(call: PageCall): Promise<Answer> {
  const { services, site, cookies, next = '/' } = call;
  const { name } = providerNamed(services, call.param('name'));
  const here = originOf(call);
  // A cookie set under another name, such as 127.0.0.1 for localhost, would not be there on the way back.
  // Only once, since a proxy in front may hide the name.
  if (!site.isOwnOrigin(here) && !call.text('moved'))
    return { location: site.origin + call.url(`/oidc/${name}`, { next, moved: 1 }) };

  const origin = site.homeOf(call.context.inbound);
  const endsElsewhere = site.isOwnOrigin(here) && here !== origin;
  const { url, nonce, verifier } = await beginAtProvider(services, {
    provider: name,
    redirectUri: redirectUriOf(site, name),
    origin,
    next: await shortenNext(call, endsElsewhere && next.startsWith('/') ? here + next : next),
  });
  const underWay = cookies.names.filter((each) => VERIFIER_COOKIE.test(each));
  for (const old of underWay.slice(0, 1 - MAX_UNDER_WAY)) cookies.clear(old);
  cookies.set(verifierCookie(nonce), verifier, PROVIDER_STATE.lifetime);
  return { location: url };
}

async function handleCallback(call: PageCall): Promise<Answer> {
  const { services, site, context, cookies } = call;
  const { name: provider } = providerNamed(services, call.param('name'));
  const query = context.inbound.target.slice(context.inbound.path.length + 1);
  const state = await services.challenges.open(PROVIDER_STATE, call.text('state') ?? '');
  let verifier: string | undefined;
  if (state) {
    const { origin, nonce, next } = state.data;
    // The provider knows one redirect URI. Only that one hands on, so the answer cannot go round in circles.
    if (originOf(call) === site.origin && origin !== site.origin && site.isOwnOrigin(origin))
      return { location: `${redirectUriOf(site, provider, origin)}?${query}` };
    call.next = await restoreNext(call, next);
    verifier = cookies.get(verifierCookie(nonce));
    cookies.clear(verifierCookie(nonce));
  }
  const answer = await signInWith(
    call,
    providerProof(services, { provider, query, state, verifier }, context.client),
  );
  if (!('location' in answer) || services.config.cookies.sameSite !== 'strict') return answer;
  // A redirect would still count as coming from the provider's site, and so would go without strict cookies.
  return <Forward title={t('sso.signedIn')} to={answer.location} />;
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
function originOf({ site, context }: PageCall): string {
  const { protocol, port } = new URL(site.origin);
  return `${protocol}//${context.inbound.hostname}${port && `:${port}`}`;
}
