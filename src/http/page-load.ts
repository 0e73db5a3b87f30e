import { isNavigation, type Inbound } from './inbound.js';

const FORM_TYPE = /^(application\/x-www-form-urlencoded|multipart\/form-data|text\/plain)\b/i;

/** Whether the browser will show the answer as a page: after a link, or after a form that no script sent. */
export function isPageLoad(inbound: Inbound): boolean {
  const { method, headers } = inbound;
  if (method !== 'POST') return isNavigation(inbound);
  // Browsers send no `Sec-Fetch-*` over plain http, and there only the body's type tells a form from a script's call.
  const mayBeForm = headers['sec-fetch-mode'] === 'navigate' || FORM_TYPE.test(headers['content-type'] ?? '');
  return mayBeForm && isNavigation({ ...inbound, method: 'GET' });
}
