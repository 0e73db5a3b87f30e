import { GatewayError } from '../../base/errors.js';
import { requireSession } from '../../core/policy/principal.js';
import { isCrossSiteWrite } from '../cross-site.js';
import { readForm, readJson } from '../read-body.js';
import type { RequestContext } from '../request-context.js';
import type { Stages } from './mount.js';

export type SignedInPrincipal = Awaited<ReturnType<RequestContext['authenticate']>>;
export type JsonStages = Stages<unknown, SignedInPrincipal>;
export type FormStages = Stages<Awaited<ReturnType<typeof readForm>>, SignedInPrincipal>;

/** For programs: JSON bodies, and any credential that the gateway has issued. */
export const JSON_STAGES: JsonStages = {
  checkCrossSite: rejectCrossSiteWrites,
  readBody: readJson,
  authenticate: (context) => context.authenticate(),
};

/** For people: posted forms, and only a session as the credential. */
export const FORM_STAGES: FormStages = {
  checkCrossSite: rejectCrossSiteWrites,
  readBody: readForm,
  async authenticate(context) {
    const principal = await context.authenticate();
    requireSession(principal);
    return principal;
  },
};

/** This also holds for a request with no cookies, since another site must not sign a browser in either. */
function rejectCrossSiteWrites({ inbound, runtime }: RequestContext): void {
  if (isCrossSiteWrite(inbound, runtime.site)) throw new GatewayError('CROSS_SITE_REQUEST');
}
