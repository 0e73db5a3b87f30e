import { findAccount } from '../../core/users/account-table.js';
import { MINUTE } from '../../base/clock.js';
import { GatewayError } from '../../base/errors.js';
import type { ChallengeKind } from '../../core/sign-in/challenges.js';
import { findPasskey, passkeysOf, updatePasskey } from './table.js';
import { signsInOnlyAtProvider } from '../../core/users/provider-links.js';
import { requestOptions, verifyRequest } from './webauthn.js';
import type { WebAuthnCredential, Expectation, RelyingParty } from './webauthn.js';
import type { Client } from '../../core/events/audit-log.js';
import type { Db } from '../../storage/sql/tables.js';
import { attempt, deadChallenge } from '../../core/sign-in/attempt.js';
import type { Services } from '../../core/services.js';
import { SECOND_FACTOR, type Proof } from '../../core/sign-in/types.js';

type Dependencies = Pick<Services, 'clock' | 'metrics' | 'database' | 'events' | 'throttle' | 'challenges'>;

interface Asked extends Expectation {
  /** Whose passkey it must be, where it is a second factor. */
  userId?: string;
  /** The challenge of the sign-in that it is to finish. */
  finishes?: string;
}

const SIGN_IN: ChallengeKind<Asked> = { name: 'passkey-sign-in/1', lifetime: 5 * MINUTE };
/** For someone who is signed in already. A kind of its own, so that the answer signs nobody in. */
export const STEP_UP: ChallengeKind<Asked> = { name: 'passkey-step-up/1', lifetime: 5 * MINUTE };

/** Asks for a passkey as a sign-in of its own or, given that sign-in's challenge, as a second factor. */
export async function askForPasskey(
  services: Dependencies,
  party: RelyingParty,
  finishes: string | undefined,
  client: Client,
) {
  if (finishes === undefined) return ask(services, SIGN_IN, { party });
  const verify = () => services.challenges.open(SECOND_FACTOR, finishes);
  const { data } = await attempt(services, { ...deadChallenge('passkey'), verify }, client);
  return ask(services, SIGN_IN, { party, userId: data.userId, finishes });
}

export async function ask(
  services: Dependencies,
  kind: ChallengeKind<Asked>,
  asked: Omit<Asked, 'challenge'>,
) {
  const { party, userId } = asked;
  const passkeys =
    userId === undefined ? undefined : await services.database.read((db) => passkeysOf(db, userId));
  const options = await requestOptions(party, passkeys);
  return {
    options,
    challenge: await services.challenges.issue(kind, { ...asked, challenge: options.challenge }),
  };
}

/** `alongside` runs in the transaction that uses the challenge up. */
export async function passkeyProof(
  services: Dependencies,
  sealed: string,
  credential: WebAuthnCredential,
  kind = SIGN_IN,
  alongside?: (tx: Db) => Promise<unknown>,
): Promise<Proof> {
  const { challenges, database, clock } = services;
  const asked = await challenges.open(kind, sealed);
  const earlier = asked?.data.finishes && (await challenges.open(SECOND_FACTOR, asked.data.finishes));
  if (!asked || (asked.data.finishes && !earlier)) return deadChallenge('passkey');

  const { userId } = asked.data;
  const alone = userId === undefined;
  const passkey = await database.read((db) => findPasskey(db, credential.id));
  const account = await database.read((db) => findAccount(db, userId ?? passkey?.user_id ?? ''));
  return {
    kind: 'token',
    method: 'passkey',
    account,
    error: new GatewayError('INVALID_CREDENTIALS', { message: 'That passkey was not accepted.' }),
    async verify() {
      if (!account || passkey?.user_id !== account.id) return undefined;
      const counter = await verifyRequest(credential, passkey, asked.data, alone);
      if (counter === undefined) return undefined;
      return database.write(async (tx) => {
        // It was read before the account, so a reset of the user's factors may have come between.
        if ((await findPasskey(tx, passkey.id))?.user_id !== account.id) return undefined;
        if (alone && (await signsInOnlyAtProvider(tx, account))) {
          throw new GatewayError('FORBIDDEN', { message: 'This account signs in through its provider.' });
        }
        if (!(await challenges.spend(tx, asked)) || (earlier && !(await challenges.spend(tx, earlier))))
          return undefined;
        await updatePasskey(tx, passkey.id, { counter, last_used_at: clock.now() });
        await alongside?.(tx);
        return { account, passes: ['second-factor' as const], earlier: earlier ? earlier.data : undefined };
      });
    },
  };
}
