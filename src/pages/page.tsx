// Every page is served from here, so that none can forget the cross-site check or a refresh's cookies.
import cookieParser from 'cookie-parser';
import { Router, type Request, type Response } from 'express';
import { isRefusal, Refusal } from '../base/errors.js';
import { requirePermission, sessionOf } from '../flows/actor.js';
import { checkRecentSignIn } from '../flows/sign-in-methods.js';
import { markAsRefusal, toRefusal } from '../http/problem.js';
import { readForm } from '../http/read-body.js';
import { Visit } from '../http/visit.js';
import { PageCall, type Answer, type Redirect, type SignedInCall } from './page-call.js';
import { ErrorView } from './ui/error-view.js';
import { sendView } from './view.js';

type Handler<Call> = (call: Call) => Answer | Promise<Answer>;

export interface Page<Call = PageCall> {
  /** Below `authPath`. */
  path: string;
  show: Handler<Call>;
  submit?: Handler<Call>;
  /** What to show with a refusal. After a form, the default is `show`, whose fields then hold what was typed. */
  retry?: Handler<Call>;
  signedIn?: boolean;
  /** The flows decide. Named here, these two are told before a form is filled in. */
  permission?: string;
  recentSignIn?: boolean;
}

export const signedInPage = (page: Page<SignedInCall>): Page => ({ ...(page as Page), signedIn: true });

export function routerOf(pages: readonly Page[]): Router {
  const router = Router({ caseSensitive: true });
  const readCookies = cookieParser();
  for (const page of pages)
    router.all(page.path, readCookies, (request, response) => serve(page, request, response));
  return router;
}

async function serve(page: Page, request: Request, response: Response): Promise<void> {
  const visit = Visit.of(request);
  const call = new PageCall(visit, request);
  const isPost = request.method === 'POST';
  const handle = isPost ? page.submit : ['GET', 'HEAD'].includes(request.method) && page.show;
  if (!handle) {
    response.setHeader('Allow', page.submit ? 'GET, POST' : 'GET');
    throw new Refusal('METHOD_NOT_ALLOWED');
  }

  let answer: Answer;
  try {
    visit.refuseCrossSite();
    // Before the caller is looked up, so that a form sent slowly cannot act on rights since taken away.
    if (isPost) call.form = await readForm(request, response);
    if (page.signedIn) await admit(page, call);
    answer = await orRetry(call, handle, page.retry ?? (isPost ? page.show : undefined));
  } catch (error) {
    const needsSignIn = isRefusal(error, 'RECENT_SIGN_IN_REQUIRED');
    // The edge answers a GET as on any route. It would answer a form in JSON.
    if (!isPost && !needsSignIn) throw error;
    const refusal = (call.refusal = toRefusal(error, visit.core.log, visit.inbound.id));
    answer = needsSignIn || refusal.status === 401 ? toSignIn(call) : <ErrorView refusal={refusal} />;
  }

  await visit.deliverRenewal();
  if (call.refusal) markAsRefusal(response, call.refusal);
  // Express's own `redirect` would escape the address again.
  if ('location' in answer) response.writeHead(303, { Location: answer.location, 'Content-Length': 0 }).end();
  else
    sendView(
      response,
      call.refusal?.status ?? 200,
      { edge: visit.edge, inbound: visit.inbound, call },
      answer,
    );
}

async function admit({ permission, recentSignIn }: Page, call: PageCall): Promise<void> {
  const caller = await call.visit.authenticate();
  sessionOf(caller);
  call.caller = caller;
  if (permission) requirePermission(caller, permission);
  if (recentSignIn) await checkRecentSignIn(call.core, caller);
}

async function orRetry(call: PageCall, handle: Handler<PageCall>, retry: Handler<PageCall> | undefined) {
  try {
    return await handle(call);
  } catch (error) {
    if (!retry || isRefusal(error, 'SESSION_ENDED') || isRefusal(error, 'RECENT_SIGN_IN_REQUIRED'))
      throw error;
    call.refusal = toRefusal(error, call.core.log, call.visit.inbound.id);
    return retry(call);
  }
}

/** It leads back to this address, where a GET shows the form again. */
function toSignIn({ site, visit, refusal }: PageCall): Redirect {
  const again = refusal?.code === 'RECENT_SIGN_IN_REQUIRED' ? '&again=1' : '';
  return { location: site.signInLocation(visit.inbound) + again };
}
