// A browser's form runs once and ends in a redirect, whether it is accepted or refused. So no entry of the history
// holds a POST, and Back and Reload send nothing.
import { sha256 } from '../../base/digest.js';
import { isGatewayError, type GatewayError } from '../../base/errors.js';
import { isMissingDeviceProof } from '../../core/policy/device-proof.js';
import { REGISTRATION_HEADER } from '../../http/device-binding.js';
import { redirectFits } from '../../http/long-addresses.js';
import { toGatewayError } from '../../http/problem.js';
import { withQuery, type Query } from '../address.js';
import { FORM_ID_FIELD } from '../components/form.js';
import { sharedWarnings } from '../notices.js';
import {
  nonEmptyText,
  type Fields,
  type NextPage,
  type PageCall,
  type PageResult,
  type Redirect,
} from '../page-call.js';
import {
  awaitSubmission,
  claimSubmission,
  finishSubmission,
  releaseSubmission,
  type EarlierSubmission,
} from './submission-records.js';
import { saveState, STATE_PARAMETER, toSavedError, withoutSecrets, type PageState } from './page-state.js';
import { challengeOwner, hasRoomForRecords, isSessionOwner, recordOwner } from './record-quotas.js';

/** Enough for any form that anonymous clients can post, with a deep link in it. */
const MAX_ANONYMOUS_FORM_BYTES = 12 * 1024;
/** A longer `next` is kept only in the stored state. */
const MAX_NEXT_IN_URL = 6000;
const DELETED_COOKIE = /^[^=]+=;/;

/** The result of a form, which is stored so that a second click can be given the same. */
interface Outcome {
  to: Redirect | PageState;
  cookies: string[];
  /** A sign-in's offer to bind its session to the device. */
  registration?: string;
}

export interface FormHandlers {
  /** Throws if the caller may not use the page. */
  authorize: () => Promise<void>;
  submit: () => Promise<Redirect | NextPage> | Redirect | NextPage;
  /** Running `submit` twice does no harm. */
  idempotent?: boolean;
  challengeId?: (call: PageCall) => Promise<string | undefined>;
}

export async function submitInBrowser(call: PageCall, handlers: FormHandlers): Promise<PageResult> {
  let answer: PageResult;
  try {
    answer = await runOnce(call, handlers);
  } catch (error) {
    if (isMissingDeviceProof(error)) throw error;
    answer = withProblem(call, toGatewayError(error, call.services.log, call.context.inbound.id));
  }
  if (!('location' in answer) || redirectFits(call.context.response, answer.location)) return answer;
  return viaContinuePage(call, answer).catch(() => answer);
}

/** Redirects through a page, for a URL that is too long for a `Location` header. */
async function viaContinuePage(call: PageCall, redirect: Redirect): Promise<Redirect> {
  const fields = { next: redirect.location };
  if (isTooLarge(call, fields) || !(await hasRoomForRecords(call.services, recordOwner(call))))
    return redirect;
  return { location: await saveState(call, { path: call.url('/sign-in/continue'), query: {}, fields }) };
}

function isTooLarge({ principal }: PageCall, fields: Fields): boolean {
  return !principal && Buffer.byteLength(JSON.stringify(fields)) > MAX_ANONYMOUS_FORM_BYTES;
}

async function runOnce(
  call: PageCall,
  { authorize, submit, idempotent, challengeId }: FormHandlers,
): Promise<PageResult> {
  const { services } = call;
  const id = idempotent ? undefined : submissionId(call);
  try {
    await authorize();
  } catch (thrown) {
    // The first click may be what ended the session, or took the right away.
    const earlier =
      id && isGatewayError(thrown) && thrown.status < 500 && (await awaitSubmission(services, id));
    if (earlier) return repeat(call, earlier);
    throw thrown;
  }

  const hasRoom = !idempotent && (await hasRoomForRecords(services, recordOwner(call)));
  const claimed = id !== undefined && hasRoom && (await claimSubmission(services, id, recordOwner(call)));
  const earlier = id !== undefined && !claimed && (await awaitSubmission(services, id));
  if (earlier) return repeat(call, earlier);

  let chargedTo: string | undefined;
  let result: Redirect | NextPage | PageState;
  try {
    result = await submit();
  } catch (thrown) {
    if (isMissingDeviceProof(thrown)) {
      // Nothing has changed, and the browser sends the form again with a proof.
      if (claimed) await releaseSubmission(services, id);
      throw thrown;
    }
    const error = toGatewayError(thrown, services.log, call.context.inbound.id);
    if (!hasRoom) chargedTo = await challengeWithRoom(call, await challengeId?.(call));
    result =
      ((hasRoom || chargedTo !== undefined) && rejectedFormState(call, error)) || withProblem(call, error);
  }
  const to = 'view' in result ? toPageState(call, result) : result;
  if (claimed) {
    const { response } = call.context;
    const cookies = [response.getHeader('Set-Cookie') ?? []].flat().map(String);
    const registration = response.getHeader(REGISTRATION_HEADER)?.toString();
    // What was done stays done, and is reported as done, even if it cannot be recorded.
    await finishSubmission(services, id, {
      to: withinSizeLimit(call, to),
      cookies,
      registration,
    } satisfies Outcome).catch(() => undefined);
  }
  if ('view' in result) return goToNextPage(call, result);
  return 'location' in to ? to : { location: await saveState(call, to, chargedTo) };
}

/** A sign-in that is under way has a quota of its own, so that other clients' records cannot interrupt it. */
async function challengeWithRoom({ services }: PageCall, challengeId: string | undefined) {
  if (challengeId === undefined) return undefined;
  const owner = challengeOwner(challengeId);
  return (await hasRoomForRecords(services, owner)) ? owner : undefined;
}

/** If its fields cannot be stored, the page is to be shown in this response: they may hold a secret that is new. */
export function goToNextPage(call: PageCall, page: NextPage): Promise<PageResult> {
  return saveState(call, toPageState(call, page)).then(
    (location) => ({ location }),
    () => page,
  );
}

/** The same form with other values, as after Back, is another submission. */
function submissionId({ form, context }: PageCall): string | undefined {
  return nonEmptyText(form[FORM_ID_FIELD]) && sha256(JSON.stringify([context.inbound.target, form]));
}

async function repeat(call: PageCall, earlier: EarlierSubmission): Promise<Redirect> {
  if (earlier.status !== 'finished')
    return redirectToSameUrl(call, {
      done: sharedWarnings[earlier.status === 'running' ? 'still-running' : 'already-sent'].name,
    });
  const { to, cookies, registration } = earlier.outcome as Outcome;
  const owner = recordOwner(call);
  const isOwn = !isSessionOwner(earlier.owner) || earlier.owner === owner;
  // A first click that ended the session leaves the second without one. It gets only the redirect and the deletions.
  const mayHaveSignedOut = !call.principal && 'location' in to;
  if (!isOwn && !mayHaveSignedOut) return alreadySent(call);
  // The browser drops the first response, cookies and all, at the second click.
  const repeated = isOwn ? cookies : cookies.filter((cookie) => DELETED_COOKIE.test(cookie));
  if (repeated.length > 0) call.context.response.appendHeader('Set-Cookie', repeated);
  if (isOwn && registration) call.context.response.setHeader(REGISTRATION_HEADER, registration);
  if ('location' in to) return to;
  if (!(await hasRoomForRecords(call.services, owner))) return alreadySent(call);
  return { location: await saveState(call, to) };
}

function toPageState(call: PageCall, { path, fields, done }: NextPage): PageState {
  const query = { ...call.carriedQuery, next: shortNext(call), done: done?.name };
  const withNext = { next: call.next, ...fields };
  return { path: call.url(path), query, fields: isTooLarge(call, withNext) ? fields : withNext };
}

/** A second click is led to the front page if the destination is too large to store. */
function withinSizeLimit(call: PageCall, to: Outcome['to']): Outcome['to'] {
  return 'location' in to && isTooLarge(call, { next: to.location }) ? { location: '/' } : to;
}

/** Returns undefined if the form is not to be shown again with what was typed. */
function rejectedFormState(call: PageCall, error: GatewayError): PageState | undefined {
  const fields = withoutSecrets(call.form);
  if (isTooLarge(call, fields) || call.mustSignIn(error)) return undefined;
  return { path: call.context.inbound.path, query: ownQuery(call), fields, error: toSavedError(error) };
}

/** Reports an error without storing anything: the URL holds its code, and the form is shown empty. */
function withProblem(call: PageCall, error: GatewayError): Redirect {
  return call.mustSignIn(error) ? call.toSignIn(error) : redirectToSameUrl(call, { problem: error.code });
}

const alreadySent = (call: PageCall) =>
  redirectToSameUrl(call, { done: sharedWarnings['already-sent'].name });

function redirectToSameUrl(call: PageCall, more: Query): Redirect {
  return { location: withQuery(call.context.inbound.path, { ...ownQuery(call), ...more }) };
}

/** Returns the query of the form's URL, without the parameters that report on an earlier form. */
function ownQuery(call: PageCall): Query {
  const kept = Object.entries(call.query).filter(
    ([name]) => ![STATE_PARAMETER, 'done', 'problem'].includes(name),
  );
  return {
    ...Object.fromEntries(kept.map(([name, value]) => [name, nonEmptyText(value)])),
    next: shortNext(call),
  };
}

const shortNext = ({ next }: PageCall) => (next && next.length <= MAX_NEXT_IN_URL ? next : undefined);
