import type { Inbound } from './inbound.js';

const FORM_TYPE = /^(application\/x-www-form-urlencoded|multipart\/form-data|text\/plain)\b/i;

/** Whether a person is loading a page, as opposed to a script asking for data. */
export function isNavigation({ method, headers, isUpgrade, bearer }: Inbound): boolean {
  if ((method !== 'GET' && method !== 'HEAD') || isUpgrade || bearer !== undefined) return false;
  if (headers['sec-fetch-mode'] === 'navigate') return true;
  // Node's own fetch says `cors` whatever it is asked for, so the destination is the surer sign of a script.
  const byScript = headers['sec-fetch-dest'] === 'empty' || headers['x-requested-with'] === 'XMLHttpRequest';
  return !byScript && (headers.accept?.includes('text/html') ?? false);
}

/** Whether the browser will show the answer as a page: after a link, or after a form that no script sent. */
export function isPageLoad(inbound: Inbound): boolean {
  const { method, headers } = inbound;
  if (method !== 'POST') return isNavigation(inbound);
  // Browsers send no `Sec-Fetch-*` over plain http, and there only the body's type tells a form from a script's call.
  const mayBeForm = headers['sec-fetch-mode'] === 'navigate' || FORM_TYPE.test(headers['content-type'] ?? '');
  return mayBeForm && isNavigation({ ...inbound, method: 'GET' });
}
