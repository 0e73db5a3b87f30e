import { randomBytes } from 'node:crypto';
import { MINUTE } from '../../base/clock.js';
import { sha256 } from '../../base/digest.js';
import { GatewayError } from '../../base/errors.js';
import type { Client } from '../../core/events/audit-log.js';
import type { Services } from '../../core/services.js';
import { deadChallenge } from '../../core/sign-in/attempt.js';
import type { Challenge, ChallengeKind } from '../../core/sign-in/challenges.js';
import type { Proof } from '../../core/sign-in/types.js';
import { oidcClients, type OidcClient } from './oidc-client.js';
import { providerAccount } from './provider-account.js';

type Dependencies = Pick<
  Services,
  | 'config'
  | 'roles'
  | 'clock'
  | 'log'
  | 'metrics'
  | 'database'
  | 'events'
  | 'throttle'
  | 'hasher'
  | 'challenges'
>;

/** Where the user set out from, and is to come back to. */
export interface Journey {
  provider: string;
  redirectUri: string;
  /** The origin that holds the verifier, and is to get the cookies. */
  origin: string;
  next: string;
}

/** The `state` that goes to the provider and comes back. */
export type ProviderState = Challenge<Journey & { nonce: string; verifierHash: string }>;

export const PROVIDER_STATE: ChallengeKind<ProviderState['data']> = { name: 'oidc/1', lifetime: 15 * MINUTE };

export function providerNamed(services: Dependencies, name: string): OidcClient {
  const provider = oidcClients(services).get(name);
  if (!provider) throw new GatewayError('NOT_FOUND', { message: 'There is no such sign-in provider.' });
  return provider;
}

/**
 * Gives the provider's address to go to. The browser must keep `verifier` under a name made from `nonce`: that ties
 * the answer to this browser, and lets each tab have a sign-in of its own.
 */
export async function beginAtProvider(services: Dependencies, journey: Journey) {
  const provider = providerNamed(services, journey.provider);
  const [nonce, verifier] = [randomBytes(16).toString('hex'), randomBytes(32).toString('base64url')];
  const state = await services.challenges.issue(PROVIDER_STATE, {
    ...journey,
    nonce,
    verifierHash: sha256(verifier),
  });
  return { url: await provider.authorizationUrl({ ...journey, state, nonce, verifier }), nonce, verifier };
}

export interface Callback {
  provider: string;
  /** The callback's query, as it came. */
  query: string;
  /** Its `state`, opened, if it could be. */
  state: ProviderState | undefined;
  verifier: string | undefined;
}

export function providerProof(services: Dependencies, callback: Callback, client: Client): Proof {
  const { query, state, verifier = '' } = callback;
  const provider = providerNamed(services, callback.provider);
  const method = `oidc:${provider.name}`;
  if (state?.data.provider !== provider.name || state.data.verifierHash !== sha256(verifier))
    return deadChallenge(method);
  return {
    kind: 'token',
    method,
    error: new GatewayError('INVALID_CREDENTIALS', { message: `${provider.label} did not sign you in.` }),
    async verify() {
      const sealed = new URLSearchParams(query).get('state') ?? '';
      const user = await provider.userOf(query, { ...state.data, state: sealed, verifier });
      if (!user || !(await services.database.write((tx) => services.challenges.spend(tx, state))))
        return undefined;
      return { account: await providerAccount(services, provider, user, client) };
    },
  };
}
