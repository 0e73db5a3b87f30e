// A page as data. pages-router.tsx serves it.
import type { Config } from '../config/config.js';
import type { NextPage, PageCall, PageResult, Redirect, SignedInCall } from './page-call.js';

export type Handler<Call, Result = PageResult> = (call: Call) => Result | Promise<Result>;

export interface Page<Call = PageCall> {
  /** Below `authPath`. */
  path: string;
  /** If this returns false, the page answers 404. */
  offered?: (config: Config) => boolean;
  show: Handler<Call>;
  /** Handles a POST. It cannot return a page of its own, which a reload would post again. */
  submit?: Handler<Call, Redirect | NextPage>;
  /** Renders the page after an error. After a form, the default is `show`, whose fields then hold what was typed. */
  retry?: Handler<Call>;
  /** The fields that a reload keeps. Whatever else a form left for the page is shown once. */
  reloadable?: string[];
  /** Running `submit` twice does no harm, so no record of it is kept. */
  idempotent?: boolean;
  /**
   * For a later step of a sign-in: the id of the posted challenge, if it is valid. Its errors then have their
   * own quota.
   */
  challengeId?: (call: PageCall) => Promise<string | undefined>;
  signedIn?: boolean;
  /** An impersonated session gets 403 for posting the form, unless this is set. */
  allowsImpersonation?: boolean;
  /** The use cases enforce these two. Naming them here reports the error before the user fills in the form. */
  permission?: string;
  recentSignIn?: boolean;
}

export const signedInPage = (page: Page<SignedInCall>): Page => ({ ...(page as Page), signedIn: true });
