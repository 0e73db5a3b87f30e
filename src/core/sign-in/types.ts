// What goes into a sign-in, and what comes out.
import { z } from 'zod';
import type { Account } from '../users/account.js';
import { line } from '../users/fields.js';
import type { Client } from '../events/audit-log.js';
import { MINUTE } from '../../base/clock.js';
import type { ChallengeKind } from './challenges.js';
import type { FactorKind } from './second-factors.js';
import type { User } from '../policy/identity.js';
import type { PresentedTokens } from '../sessions/authenticator.js';
import type { Device, SessionPolicy } from '../sessions/record.js';
import type { TokenSet } from '../sessions/sessions.js';
import type { AuthAttempt } from './attempt.js';

export const deviceInput = z
  .object({
    id: line(255).min(1),
    name: line(255),
    model: line(255),
    platform: line(64),
    appVersion: line(64),
    pushToken: line(1024),
  })
  .partial();

export const challengeInput = z.string().min(1).max(16_384);

export type Step = 'second-factor' | 'device';

/** The rules of the entrance that someone signs in at. */
export interface SignInPolicy {
  session: SessionPolicy;
  allowsPin?: boolean;
  /** The further steps that the entrance can ask for. Whoever needs another is refused. */
  asks: Step[];
  /** The user needs one of these roles. Left out, anyone is admitted. */
  admits?: string[];
  /** Roles that must confirm a new device here, besides those that the config names. */
  verifiesDevicesOf?: string[];
}

export interface SignInContext {
  policy: SignInPolicy;
  client: Client;
  device?: Device;
  /** The cookies that the new ones will overwrite. */
  replaces?: PresentedTokens;
}

/** How far a sign-in has come. It travels from one step to the next, and so keeps the rules that it began under. */
export interface SignInProgress {
  userId: string;
  /** A password change or a revocation in the meantime voids the sign-in. */
  tokenVersion: number;
  method: string;
  policy: SignInPolicy;
  device?: Device;
  passed: Step[];
}

export const SECOND_FACTOR: ChallengeKind<SignInProgress> = { name: 'second-factor/1', lifetime: 5 * MINUTE };

export interface ProofResult {
  account: Account;
  /** The steps that the proof settles. */
  passes?: Step[];
  /** The sign-in that it continues. */
  earlier?: SignInProgress;
}

/** What someone offers to show who they are. Each kind has a file in `proofs/`. */
export type Proof = AuthAttempt<ProofResult>;

export interface SignedIn {
  step?: undefined;
  user: User;
  tokenSet: TokenSet;
}

export type NextStep =
  { step: 'second-factor'; challenge: string; factors: FactorKind[] } | { step: 'device'; challenge: string };

export type SignInOutcome = SignedIn | NextStep;
