import { STATUS_CODES, type ServerResponse } from 'node:http';
import { createContext, type VNode } from 'preact';
import { render } from 'preact-render-to-string';
import { useContext } from 'preact/hooks';
import type { Inbound } from '../http/inbound.js';
import type { HttpRuntime } from '../http/runtime.js';
import { withQuery, type Query } from './address.js';
import type { PageCall } from './page-call.js';
import { plainText } from './text.js';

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
  return { ...viewContext, url, plainText };
}

/** Pages are rendered on the server alone. JSX escapes every value, so users' text stays text. */
export function sendView(response: ServerResponse, status: number, viewContext: ViewContext, view: VNode) {
  const html = `<!doctype html>${render(<Context.Provider value={viewContext}>{view}</Context.Provider>)}`;
  response.writeHead(status, STATUS_CODES[status], {
    'Content-Type': 'text/html; charset=utf-8',
    'Content-Length': Buffer.byteLength(html),
  });
  response.end(html);
}
