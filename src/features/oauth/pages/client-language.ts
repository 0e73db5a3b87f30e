import { MINUTE } from '../../../base/clock.js';
import { matchLanguage } from '../../../core/languages/choose.js';
import { CLIENT_LANGUAGE_COOKIE, readClientLanguage } from '../../../http/requested-languages.js';
import type { RequestContext } from '../../../http/request-context.js';
import { PageCookies } from '../../../ui/page-cookies.js';

/** Long enough for one sign-in, with a mailed code. */
const COOKIE_LIFETIME = 15 * MINUTE;

/** Has the pages that follow use the first language of `ui_locales` that is on offer (OpenID Connect Core 3.1.2.1). */
export function rememberClientLanguage(context: RequestContext, uiLocales: unknown): void {
  const wanted = typeof uiLocales === 'string' ? uiLocales.split(' ') : [];
  const tag = wanted.map((each) => matchLanguage(context.services.config, each)).find(Boolean);
  const cookies = new PageCookies(context, {});
  if (tag) cookies.set(CLIENT_LANGUAGE_COOKIE, tag, COOKIE_LIFETIME);
  else if (readClientLanguage(context.inbound)) cookies.clear(CLIENT_LANGUAGE_COOKIE);
}
