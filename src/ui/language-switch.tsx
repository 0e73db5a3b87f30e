// Lets a visitor who is not signed in choose a language. A cookie remembers the choice.
import { DAY } from '../base/clock.js';
import { matchLanguage, offeredLanguages } from '../core/languages/choose.js';
import { LANGUAGE_COOKIE } from '../http/requested-languages.js';
import type { Query } from './address.js';
import { languageName } from './components/format.js';
import { t } from './messages.js';
import { nonEmptyText, type PageCall } from './page-call.js';
import { useView } from './view.js';

const PARAMETER = 'lang';
const COOKIE_LIFETIME = 365 * DAY;

/** Applies `?lang=` to this request and to the browser's later ones. */
export function applyLanguageSwitch({ query, services, cookies, context }: PageCall): void {
  const wanted = nonEmptyText(query[PARAMETER]);
  const tag = wanted && matchLanguage(services.config, wanted);
  if (!tag) return;
  cookies.set(LANGUAGE_COOKIE, tag, COOKIE_LIFETIME);
  context.inbound.switchedLanguage = tag;
}

/** Returns the language that this browser has switched to, if any. */
export function switchedLanguage({ services, cookies }: PageCall): string | undefined {
  const tag = cookies.get(LANGUAGE_COOKIE);
  return tag && matchLanguage(services.config, tag);
}

/** Links to the page at `path` in each language. It is left out where the user's own setting would overrule it. */
export function LanguageSwitch({ path, query }: { path: string; query: Query }) {
  const { runtime, inbound, language, url, plainText } = useView();
  if (inbound.userLocale && matchLanguage(runtime.config, inbound.userLocale)) return null;
  return (
    <nav class="languages" aria-label={plainText(t('field.locale'))}>
      {offeredLanguages(runtime.config).map((tag) => (
        <a
          href={url(path, { ...query, [PARAMETER]: tag })}
          lang={tag}
          hreflang={tag}
          aria-current={tag === language.tag ? 'true' : undefined}
        >
          {languageName(tag)}
        </a>
      ))}
    </nav>
  );
}
