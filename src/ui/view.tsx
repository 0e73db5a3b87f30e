import { STATUS_CODES, type ServerResponse } from 'node:http';
import { createContext, type VNode } from 'preact';
import { render } from 'preact-render-to-string';
import { useContext } from 'preact/hooks';
import { chooseLanguage } from '../core/languages/choose.js';
import type { Inbound } from '../http/inbound.js';
import { requestedLanguages } from '../http/requested-languages.js';
import type { HttpRuntime } from '../http/runtime.js';
import { withQuery, type Query } from './address.js';
import type { PageCall } from './page-call.js';
import { LanguageContext, toPlainText, type Text } from './text.js';

/** The values that every component can read through `useView`. */
interface ViewContext {
  runtime: HttpRuntime;
  inbound: Inbound;
  /** Missing on the error page of a route. */
  call?: PageCall;
}

const Context = createContext<ViewContext | undefined>(undefined);

export function useView() {
  const viewContext = useContext(Context);
  if (!viewContext) throw new Error('A page was rendered without sendView');
  const url = (path: string, query?: Query) => withQuery(viewContext.runtime.site.authPath + path, query);
  const language = useContext(LanguageContext);
  return { ...viewContext, url, language, plainText: (text: Text) => toPlainText(text, language) };
}

/** Pages are rendered on the server alone. JSX escapes every value, so users' text stays text. */
export function sendView(response: ServerResponse, status: number, viewContext: ViewContext, view: VNode) {
  const { runtime, inbound } = viewContext;
  const language = chooseLanguage(runtime.config, inbound.userLocale, {
    languages: () => requestedLanguages(inbound),
  });
  const page = (
    <LanguageContext.Provider value={language}>
      <Context.Provider value={viewContext}>{view}</Context.Provider>
    </LanguageContext.Provider>
  );
  const html = `<!doctype html>${render(page)}`;
  response.appendHeader('Vary', 'Accept-Language, Cookie');
  response.writeHead(status, STATUS_CODES[status], {
    'Content-Type': 'text/html; charset=utf-8',
    'Content-Language': language.tag,
    'Content-Length': Buffer.byteLength(html),
  });
  response.end(html);
}
