import { GatewayError, isGatewayError, type ErrorCode } from '../../base/errors.js';
import type { Client } from '../events/audit-log.js';
import type { Services } from '../services.js';
import type { Account } from '../users/account.js';
import { isKnownPlace } from './known-places.js';
import type { AttemptKind } from './throttle/limits.js';
import type { Attempt } from './throttle/throttle.js';

type Dependencies = Pick<Services, 'metrics' | 'database' | 'events' | 'throttle'>;

/** Whom an attempt is about: an account, or else the name that was given for one. */
export interface Target {
  kind: AttemptKind;
  account?: Account;
  name?: string;
}

/** Something that someone offers, yet to be checked. */
export interface AuthAttempt<Result> extends Target {
  /** For the audit log. */
  method: string;
  /** What to answer if it is wrong. */
  error: GatewayError;
  /** Gives nothing if it is wrong. */
  verify: () => Promise<Result | undefined>;
}

/** A claim about a challenge that could not be opened. */
export function deadChallenge(method: string): AuthAttempt<never> {
  return {
    kind: 'token',
    method,
    error: new GatewayError('INVALID_CHALLENGE'),
    verify: () => Promise.resolve(undefined),
  };
}

const REASONS: Partial<Record<ErrorCode, string>> = {
  INVALID_CODE: 'wrong_code',
  INVALID_CHALLENGE: 'dead_challenge',
};

/** Checks a claim under the throttle, and audits a failure. Nothing that can be guessed is checked any other way. */
export async function attempt<Result>(
  services: Dependencies,
  claim: AuthAttempt<Result>,
  client: Client,
): Promise<Result> {
  const { throttle } = services;
  const counted = await toAttempt(services, claim, client);
  try {
    // A token cannot be guessed, so a right one is never held back by others' wrong ones.
    const result = await (claim.kind === 'token' ? claim.verify() : throttle.guard(counted, claim.verify));
    if (result !== undefined) return result;
    if (claim.kind === 'token') await throttle.count(counted);
  } catch (error) {
    if (isGatewayError(error, 'TOO_MANY_ATTEMPTS')) await recordFailure(services, claim, client, 'throttled');
    throw error;
  }
  const unknownUser = claim.name !== undefined && !claim.account;
  await recordFailure(
    services,
    claim,
    client,
    unknownUser ? 'unknown_user' : (REASONS[claim.error.code] ?? 'wrong_secret'),
  );
  throw claim.error;
}

export async function toAttempt(
  services: Dependencies,
  { kind, account, name }: Target,
  { address }: Client,
): Promise<Attempt> {
  if (kind === 'token') return { kind, address };
  // Asked for an unknown user too, who must take as long.
  const familiar = await services.database.read((db) =>
    isKnownPlace(db, account?.id ?? '', 'address', address),
  );
  return { kind, address, familiar, subject: account ? `id ${account.id}` : `name ${name ?? ''}` };
}

export async function recordFailure(
  { events, metrics }: Dependencies,
  { account, method }: { account?: Account; method: string },
  client: Client,
  reason: string,
): Promise<void> {
  metrics.count(reason === 'throttled' ? 'sign-in-throttled' : 'sign-in-failed');
  await events.emitAttempt({ type: 'login_failed', target: account, client, details: { reason, method } });
}
