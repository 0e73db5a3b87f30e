import { ROOT_ID, type Account } from '../users/account.js';
import { findAccount } from '../users/account-table.js';
import { isKnownPlace } from './known-places.js';
import { CODE_LIFETIME, MAX_CODE_TRIES } from './mailed-codes.js';
import type { Client } from '../events/audit-log.js';
import { MINUTE } from '../../base/clock.js';
import { sha256 } from '../../base/digest.js';
import { GatewayError } from '../../base/errors.js';
import { toAttempt } from './attempt.js';
import { codeMail } from './code-mail.js';
import type { Services } from '../services.js';
import type { SignInProgress } from './types.js';

type Dependencies = Pick<
  Services,
  'config' | 'clock' | 'metrics' | 'database' | 'events' | 'throttle' | 'mailer' | 'codes'
>;

/** Root is exempt: it has no address, and is the way in when mail is broken. */
export async function needsDeviceCode(
  services: Dependencies,
  account: Account,
  { policy, device, passed }: SignInProgress,
): Promise<boolean> {
  const configured = services.config.signIn.verifyNewDevices;
  const roles = [...(Array.isArray(configured) ? configured : []), ...(policy.verifiesDevicesOf ?? [])];
  const applies = configured === true || roles.some((role) => account.roles.includes(role));
  if (!applies || passed.includes('device') || account.id === ROOT_ID) return false;
  return !(await services.database.read((db) => isKnownPlace(db, account.id, 'device', device?.id)));
}

/** A code is good for one device at one entrance. */
export const deviceBinding = ({ policy, device }: Pick<SignInProgress, 'policy' | 'device'>): string =>
  sha256(JSON.stringify([policy.session.entrance, device?.id]));

/** New codes can be asked for this long after the password was given, and then it must be given again. */
const RESEND_WINDOW = 30 * MINUTE;

/** Codes of the previous release have no `firstMailedAt`. */
type CodeContext = SignInProgress & { firstMailedAt?: number };

/** Gives the challenge that goes with the code. */
export function mailDeviceCode(
  services: Dependencies,
  account: Account,
  progress: SignInProgress,
  client: Client,
): Promise<string> {
  return mailCode(services, account, { ...progress, firstMailedAt: services.clock.now() }, client);
}

/** Replaces the code of a sign-in that is waiting for one. The challenge stays the same. */
export async function resendDeviceCode(
  services: Dependencies,
  challenge: string,
  client: Client,
): Promise<void> {
  const waiting = await waitingSignIn(services, challenge);
  if (!waiting) throw new GatewayError('INVALID_CHALLENGE');
  await mailCode(services, waiting.account, waiting.context, client, challenge);
}

/** Nothing if the sign-in has to start again. */
export async function deviceCodeState(
  services: Dependencies,
  challenge: string,
): Promise<'usable' | 'used-up' | 'expired' | undefined> {
  const waiting = await waitingSignIn(services, challenge);
  if (!waiting) return undefined;
  if (waiting.expiresAt <= services.clock.now()) return 'expired';
  return waiting.tries >= MAX_CODE_TRIES ? 'used-up' : 'usable';
}

function waitingSignIn(services: Dependencies, challenge: string) {
  return services.database.read(async (db) => {
    const slot = await services.codes.slotOf(db, 'device', challenge);
    const account = slot && (await findAccount(db, slot.userId));
    if (!slot || !account?.email || account.disabled) return undefined;
    const stored = JSON.parse(slot.context) as CodeContext;
    const { firstMailedAt = slot.expiresAt - CODE_LIFETIME } = stored;
    if (stored.tokenVersion !== account.tokenVersion || services.clock.now() >= firstMailedAt + RESEND_WINDOW)
      return undefined;
    return { ...slot, account, context: { ...stored, firstMailedAt } };
  });
}

async function mailCode(
  services: Dependencies,
  account: Account,
  context: CodeContext,
  client: Client,
  earlierChallenge?: string,
): Promise<string> {
  const { database, codes } = services;
  await services.throttle.count(await toAttempt(services, { kind: 'device-code-request', account }, client));
  const slot = { account, purpose: 'device', binding: deviceBinding(context) } as const;
  const { code, challenge } = await database.write(async (tx) => {
    // The sign-in may have been finished meanwhile, and a new code would let it be finished twice.
    if (earlierChallenge !== undefined && !(await codes.slotOf(tx, 'device', earlierChallenge)))
      throw new GatewayError('INVALID_CHALLENGE');
    return codes.issue(tx, slot, context, earlierChallenge);
  });
  try {
    // Whoever gets this far has proved who they are, so the answer may tell what became of the mail.
    await services.mailer.sendAndWait(codeMail(services, slot, code));
  } catch (error) {
    await database.write((tx) => codes.expire(tx, slot, code));
    throw error;
  }
  return challenge;
}
