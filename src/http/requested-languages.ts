import type { Inbound } from './inbound.js';

/** The page cookie that remembers the language switch. */
export const LANGUAGE_COOKIE = 'lang';
/** The page cookie that holds the language which an OAuth client asked for. */
export const CLIENT_LANGUAGE_COOKIE = 'client-lang';

const languageCookieReader = (name: string) => {
  const pattern = new RegExp(`(?:^|; *)(?:__Host-|__Secure-)?gatehouse\\.${name}=([\\w-]+)`);
  return ({ headers }: Inbound) => pattern.exec(headers.cookie ?? '')?.[1];
};
const readSwitchedLanguage = languageCookieReader(LANGUAGE_COOKIE);
export const readClientLanguage = languageCookieReader(CLIENT_LANGUAGE_COOKIE);

/** Returns the languages that the request asks for: that of the switch, an OAuth client's, then the browser's. */
export function requestedLanguages(inbound: Inbound): string {
  const switched = inbound.switchedLanguage ?? readSwitchedLanguage(inbound);
  return [switched, readClientLanguage(inbound), inbound.headers['accept-language']].join();
}
