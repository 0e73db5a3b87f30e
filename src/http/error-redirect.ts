import type { GatewayError } from '../base/errors.js';
import type { Inbound } from './inbound.js';
import { isPageLoad } from './page-load.js';
import type { ErrorRedirect } from './site.js';

/** The page at which a person who was refused can put that right. */
export function errorRedirectFor(inbound: Inbound, error: GatewayError): ErrorRedirect | undefined {
  if (!isPageLoad(inbound)) return undefined;
  if (error.code === 'SECOND_FACTOR_REQUIRED') return 'second-factor';
  return error.status === 401 ? 'sign-in' : undefined;
}
