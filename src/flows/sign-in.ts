import { toUser, type Account } from '../accounts/account.js';
import { findAccount } from '../accounts/account-table.js';
import { rememberPlace } from '../accounts/known-places.js';
import { invalidField, Refusal } from '../base/errors.js';
import { factorsOf } from '../credentials/second-factors.js';
import type { SessionPolicy } from '../sessions/record.js';
import { attempt, recordFailure } from './attempt.js';
import type { Core } from './core.js';
import { mailDeviceCode, needsDeviceCode } from './new-device.js';
import { SECOND_FACTOR } from './sign-in-terms.js';
import type {
  Progress,
  Proof,
  SignedIn,
  SignInContext,
  SignInOutcome,
  SignInPolicy,
} from './sign-in-terms.js';
import { endPresentedSessions } from './sign-out.js';

const CANNOT_ASK = {
  secondFactor: 'This account has a second factor, which cannot be asked for here. Use the sign-in page.',
  device:
    'This device must be confirmed with a mailed code, which cannot be done here. Use the sign-in page.',
  noAddress:
    'This device must be confirmed with a mailed code, and the account has no e-mail address. Ask an administrator.',
};

/** The rules of the gateway's own API and pages. */
export function ownPolicy({ config }: Core, delivery: SessionPolicy['delivery']): SignInPolicy {
  const { outageGrace, ...lifetimes } = config.session;
  return {
    session: { ...lifetimes, rotates: true, delivery },
    allowsPin: config.signIn.pin,
    asks: ['second-factor', 'device'],
  };
}

/** The one way in, whatever the entrance and the proof. It signs in, asks for a further step, or throws a refusal. */
export async function signIn(core: Core, proof: Proof, context: SignInContext): Promise<SignInOutcome> {
  const { client } = context;
  if (proof.kind === 'pin' && !context.policy.allowsPin)
    throw invalidField('pin', 'Signing in with a PIN is off.');
  const { account, passes = [], earlier } = await attempt(core, proof, client);
  const { id: userId, tokenVersion } = account;
  const begun = earlier ?? {
    userId,
    tokenVersion,
    method: proof.method,
    policy: context.policy,
    device: context.device,
    passed: [],
  };
  const progress: Progress = { ...begun, passed: [...begun.passed, ...passes] };
  const { policy, passed } = progress;
  const refuse = async (reason: string, refusal: Refusal): Promise<never> => {
    await recordFailure(core, { account, method: progress.method }, client, reason);
    throw refusal;
  };

  if (account.disabled) return refuse('disabled', new Refusal('ACCOUNT_DISABLED'));
  if (progress.tokenVersion !== tokenVersion)
    return refuse('dead_challenge', new Refusal('INVALID_CHALLENGE'));
  if (policy.admits && !policy.admits.some((role) => account.roles.includes(role))) {
    return refuse(
      'role_not_admitted',
      new Refusal('FORBIDDEN', { message: 'This account cannot sign in here.' }),
    );
  }

  const factors = passed.includes('second-factor')
    ? []
    : await core.database.read((db) => factorsOf(db, userId));
  if (factors.length > 0) {
    if (!policy.asks.includes('second-factor')) {
      return refuse(
        'second_factor_needed',
        new Refusal('SECOND_FACTOR_REQUIRED', { message: CANNOT_ASK.secondFactor }),
      );
    }
    return {
      step: 'second-factor',
      factors,
      challenge: await core.challenges.issue(SECOND_FACTOR, progress),
    };
  }

  if (await needsDeviceCode(core, account, progress)) {
    if (account.email === null || !policy.asks.includes('device')) {
      const message = account.email === null ? CANNOT_ASK.noAddress : CANNOT_ASK.device;
      return refuse('device_unverified', new Refusal('DEVICE_UNVERIFIED', { message }));
    }
    return { step: 'device', challenge: await mailDeviceCode(core, account, progress, client) };
  }
  return open(core, account, progress, context);
}

async function open(
  core: Core,
  account: Account,
  progress: Progress,
  { client, replaces }: SignInContext,
): Promise<SignedIn> {
  const {
    method,
    device,
    passed,
    policy: { session: policy },
  } = progress;
  const secondFactor = passed.includes('second-factor');
  const grant = await core.sessions.open(account, { policy, method, secondFactor, client, device });
  const { id: session, createdAt } = grant.record;
  await core.database.write(async (tx) => {
    // The user may have been deleted meanwhile.
    if (!(await findAccount(tx, account.id))) throw new Refusal('INVALID_CREDENTIALS');
    await rememberPlace(tx, account.id, 'address', client.address, createdAt);
    await rememberPlace(tx, account.id, 'device', device?.id, createdAt);
    const details = { method, session, entrance: policy.entrance, secondFactor: secondFactor || undefined };
    await core.audit.record(tx, { type: 'login_success', actor: account, target: account, client, details });
  });
  if (replaces && policy.delivery === 'cookie') {
    await endPresentedSessions(core, replaces, {
      type: 'sessions_revoked',
      client,
      details: { reason: 'replaced' },
    });
  }
  core.metrics.count('sign-in-succeeded');
  return { user: toUser(account, core.roles), grant };
}
