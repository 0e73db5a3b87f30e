// Every page is served from here, so that each one has the cross-site check, sends the cookies of a refresh, and runs
// its form only once.
import cookieParser from 'cookie-parser';
import { Router, type Request, type Response } from 'express';
import type { VNode } from 'preact';
import { GatewayError, isGatewayError } from '../base/errors.js';
import { isMissingDeviceProof } from '../core/policy/device-proof.js';
import { requirePermission } from '../core/policy/principal.js';
import { checkRecentSignIn } from '../core/sign-in/sign-in-methods.js';
import { findTenant } from '../core/users/tenant-table.js';
import { redirectFits } from '../http/long-addresses.js';
import { runStages } from '../http/mounts/mount.js';
import type { FormStages, SignedInPrincipal } from '../http/mounts/stages.js';
import { isPageLoad } from '../http/page-load.js';
import { setErrorHeaders, toGatewayError } from '../http/problem.js';
import { RequestContext } from '../http/request-context.js';
import { ErrorView } from './components/error-view.js';
import { FORM_ID_FIELD } from './components/form.js';
import { Forward } from './components/forward.js';
import type { FeatureUi } from './feature-ui.js';
import { restoreState } from './forms/page-state.js';
import { goToNextPage, submitInBrowser, type FormHandlers } from './forms/submission.js';
import { applyLanguageSwitch } from './language-switch.js';
import type { Handler, Page } from './page.js';
import { nonEmptyText, PageCall, type Fields, type PageResult, type Redirect } from './page-call.js';
import { collectSlots, type Slots } from './slots.js';
import { sendView } from './view.js';

type Authorize = FormHandlers['authorize'];

export function createPagesRouter(features: readonly FeatureUi[], stages: FormStages): Router {
  const slots = collectSlots(features);
  const router = Router({ caseSensitive: true });
  const readCookies = cookieParser();
  for (const page of features.flatMap(({ pages }) => pages))
    router.all(page.path, readCookies, (request, response) => serve(page, slots, stages, request, response));
  return router;
}

async function serve(
  page: Page,
  slots: Slots,
  stages: FormStages,
  request: Request,
  response: Response,
): Promise<void> {
  const context = RequestContext.of(request);
  if (page.offered?.(context.services.config) === false) throw new GatewayError('NOT_FOUND');
  context.allowsImpersonation = page.allowsImpersonation ?? false;
  const call = new PageCall(context, request, slots, page.signedIn);
  const submit = request.method === 'POST' ? page.submit : undefined;
  if (!submit && !['GET', 'HEAD'].includes(request.method)) {
    response.setHeader('Allow', page.submit ? 'GET, POST' : 'GET');
    throw new GatewayError('METHOD_NOT_ALLOWED');
  }

  applyLanguageSwitch(call);

  const respond = async (form: Fields | undefined, authorize: Authorize) => {
    if (form) call.setForm(form);
    return renderNextPage(
      call,
      await (submit ? handlePost(page, submit, call, authorize) : handleGet(page, call, authorize)),
    );
  };

  let answer: VNode | Redirect;
  try {
    answer = await runStages(stages, request, response, {
      hasBody: submit !== undefined,
      signedIn: page.signedIn ?? false,
      administration: page.permission !== undefined,
      handle: (form, principal) => respond(form, () => authorizePage(page, call, principal)),
      // A second click is answered from its record, even if the first one ended the session.
      handleAuthenticationError: (form, error) =>
        respond(form, () => {
          throw error;
        }),
    });
  } catch (thrown) {
    // The error of a GET is sent by `HttpRuntime`, as on any route. So is the request for a device proof.
    if (isMissingDeviceProof(thrown)) throw thrown;
    if (!submit && !isGatewayError(thrown, 'RECENT_SIGN_IN_REQUIRED')) throw thrown;
    const error = (call.error = toGatewayError(thrown, context.services.log, context.inbound.id));
    answer = call.mustSignIn(error) ? call.toSignIn(error) : <ErrorView error={error} />;
  }

  await context.sendRenewedCookies();
  if (call.error) setErrorHeaders(response, call.error);
  if ('location' in answer && redirectFits(response, answer.location)) {
    // Express's own `redirect` would escape the address again.
    response.writeHead(303, { Location: answer.location, 'Content-Length': 0 }).end();
  } else {
    const view = 'location' in answer ? <Forward to={answer.location} /> : answer;
    sendView(
      response,
      call.error?.status ?? 200,
      { runtime: context.runtime, inbound: context.inbound, call },
      view,
    );
  }
}

async function handleGet(page: Page, call: PageCall, authorize: Authorize): Promise<PageResult> {
  await authorize();
  await restoreState(call, page.reloadable);
  if (call.error) return (page.retry ?? page.show)(call);
  const answer = await orRetry(call, page.show, page.retry);
  if (!('view' in answer) || !isPageLoad(call.context.inbound)) return answer;
  return (await canRedirectToState(call)) ? goToNextPage(call, answer) : answer;
}

/** During a rolling upgrade a redirect may reach a node of version 0.1.0, which cannot show a stored page state. */
const canRedirectToState = async ({ services }: PageCall) => !(await services.store.hasOlderPeers());

/** Many HTTP clients accept `text/html` by default, so that header alone does not make one a browser. */
function isBrowserForm({ context: { inbound }, form }: PageCall): boolean {
  return (
    isPageLoad(inbound) &&
    (nonEmptyText(form[FORM_ID_FIELD]) !== undefined || inbound.headers['sec-fetch-mode'] === 'navigate')
  );
}

async function handlePost(
  page: Page,
  submit: NonNullable<Page['submit']>,
  call: PageCall,
  authorize: Authorize,
): Promise<PageResult> {
  if (isBrowserForm(call) && (await canRedirectToState(call))) {
    const { idempotent, challengeId } = page;
    return submitInBrowser(call, {
      authorize,
      submit: () => submit(call),
      idempotent,
      challengeId,
    });
  }
  // A program has no history, and reads the status and the page from the response to its POST.
  await authorize();
  return orRetry(call, submit, page.retry ?? page.show);
}

/** A next page that was not redirected to is shown in this response. */
async function renderNextPage(call: PageCall, answer: PageResult): Promise<VNode | Redirect> {
  if (!('view' in answer)) return answer;
  call.setForm({ next: call.next, ...answer.fields });
  return answer.view(call);
}

async function authorizePage(
  { permission, recentSignIn }: Page,
  call: PageCall,
  principal: SignedInPrincipal | undefined,
): Promise<void> {
  if (!principal) return;
  call.principal = principal;
  const { config, database } = call.services;
  const { tenant } = principal.user;
  if (config.accounts.memberships && tenant !== null)
    call.tenantName = (await database.read((db) => findTenant(db, tenant)))?.name;
  if (permission) requirePermission(principal, permission);
  if (recentSignIn) await checkRecentSignIn(call.services, principal);
}

async function orRetry(call: PageCall, handle: Handler<PageCall>, retry: Handler<PageCall> | undefined) {
  try {
    return await handle(call);
  } catch (error) {
    if (!retry || isMissingDeviceProof(error) || (isGatewayError(error) && call.mustSignIn(error)))
      throw error;
    call.error = toGatewayError(error, call.services.log, call.context.inbound.id);
    return retry(call);
  }
}
