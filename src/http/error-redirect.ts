import type { Refusal } from '../base/errors.js';
import type { Inbound } from './inbound.js';
import { isPageLoad } from './page-load.js';
import type { RemedyPage } from './site.js';

/** The page at which a person who was refused can put that right. */
export function remedyFor(inbound: Inbound, refusal: Refusal): RemedyPage | undefined {
  if (!isPageLoad(inbound)) return undefined;
  if (refusal.code === 'SECOND_FACTOR_REQUIRED') return 'second-factor';
  return refusal.status === 401 ? 'sign-in' : undefined;
}
