// What all dialects share. A dialect translates requests and replies, and hands the core its rules as data.
import { z } from 'zod';
import { GatewayError } from '../base/errors.js';
import type { Config, SessionLifetimes } from '../config/config.js';
import { MAX_PAGE_SIZE } from '../core/paging.js';
import type { Device } from '../core/sessions/record.js';
import { refresh } from '../core/sessions/refresh.js';
import { signOut } from '../core/sessions/sign-out.js';
import type { PasswordOffer } from '../core/sign-in/directory.js';
import { passwordProof } from '../core/sign-in/password-proof.js';
import { signIn } from '../core/sign-in/sign-in.js';
import type { SignedIn, SignInOutcome, SignInPolicy } from '../core/sign-in/types.js';
import { endpoint, type Definition, type Endpoint } from '../http/api/endpoint.js';
import type { RequestContext } from '../http/request-context.js';
import type { DialectConfig } from './settings.js';

/** The gateway's lifetimes, under those that the dialect documents, under those that the config gives it. */
export function lifetimesOf(
  config: Config,
  settings: DialectConfig,
  documented: Partial<SessionLifetimes> = {},
): SessionLifetimes {
  const { outageGrace, ...own } = config.session;
  return { ...own, ...documented, ...settings.session };
}

/** A route that anyone may post to. */
export function post<Body>(
  path: string,
  body: z.ZodType<Body>,
  handle: Definition<Body, undefined, false>['handle'],
  { status = 200 } = {},
): Endpoint {
  return endpoint({ method: 'POST', path, summary: path, signedIn: false, body, handle, status });
}

/** A route that those who are signed in may get. */
export function get<Query>(
  path: string,
  query: z.ZodType<Query>,
  handle: Definition<undefined, Query, true>['handle'],
): Endpoint {
  return endpoint({ method: 'GET', path, summary: path, signedIn: true, query, handle });
}

/** More than the largest page gives the largest. */
export const pageSizeInput = (standard: number) =>
  z.coerce
    .number()
    .int()
    .min(1)
    .default(standard)
    .transform((size) => Math.min(size, MAX_PAGE_SIZE));

export async function signInWith(
  context: RequestContext,
  offer: PasswordOffer,
  policy: SignInPolicy,
  device?: Device,
): Promise<SignInOutcome> {
  const outcome = await signIn(
    context.services,
    await passwordProof(context.services, offer),
    context.signInContext(policy, device),
  );
  if (!outcome.step) context.inbound.userId = outcome.user.id;
  return outcome;
}

export const byPassword = (
  kind: PasswordOffer['kinds'][number],
  identifier: string,
  secret: string,
): PasswordOffer => ({
  method: 'password',
  kinds: [kind],
  identifier,
  secret,
});

/** Clients send `null` or nothing at all for what they do not know. */
export function deviceOf(given: { [Field in keyof Device]?: string | null }): Device | undefined {
  const known = Object.entries(given).filter(([, value]) => value);
  return known.length > 0 ? Object.fromEntries(known) : undefined;
}

/** The core gives no further step that the policy does not ask for. */
export function finished(outcome: SignInOutcome): SignedIn {
  if (outcome.step)
    throw new Error(`A dialect was handed the step ${outcome.step}, which it did not ask for`);
  return outcome;
}

/** A session that does not rotate keeps the token that it has. */
export async function refreshInBody(
  context: RequestContext,
  token: string,
): Promise<SignedIn & { refreshToken: string }> {
  const { user, tokenSet } = await refresh(context.services, [token], context.client, 'body');
  if (!tokenSet) throw new GatewayError('UNAUTHENTICATED');
  return { user, tokenSet, refreshToken: tokenSet.refresh?.value ?? token };
}

/** Ends the session that the token names, or with none the bearer's. */
export function signOutInBody(
  { services, inbound: { bearer }, client }: RequestContext,
  token: unknown,
): Promise<void> {
  const credentials =
    typeof token === 'string' && token !== ''
      ? { access: [], refresh: [token] }
      : { access: bearer ? [bearer] : [], refresh: [] };
  return signOut(services, credentials, { client });
}

/** A refusal in one sentence, for envelopes with no place for fields. `names` gives the dialect's for the core's. */
export function inWords({ message, errors }: GatewayError, names: Record<string, string> = {}): string {
  const nameOf = (field: string) => (Object.hasOwn(names, field) ? names[field] : undefined) ?? field;
  return errors?.map(({ field, message }) => `${nameOf(field)}: ${message}`).join(' ') ?? message;
}
