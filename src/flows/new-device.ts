import { ROOT_ID, type Account } from '../accounts/account.js';
import { isKnownPlace } from '../accounts/known-places.js';
import type { Client } from '../audit/audit-log.js';
import { sha256 } from '../base/digest.js';
import { toAttempt } from './attempt.js';
import { codeMail } from './code-mail.js';
import type { Core } from './core.js';
import type { Progress } from './sign-in-terms.js';

/** Root is exempt: it has no address, and is the way in when mail is broken. */
export async function needsDeviceCode(
  core: Core,
  account: Account,
  { policy, device, passed }: Progress,
): Promise<boolean> {
  const configured = core.config.signIn.verifyNewDevices;
  const roles = [...(Array.isArray(configured) ? configured : []), ...(policy.verifiesDevicesOf ?? [])];
  const applies = configured === true || roles.some((role) => account.roles.includes(role));
  if (!applies || passed.includes('device') || account.id === ROOT_ID) return false;
  return !(await core.database.read((db) => isKnownPlace(db, account.id, 'device', device?.id)));
}

/** A code is good for one device at one entrance. */
export const deviceBinding = ({ policy, device }: Pick<Progress, 'policy' | 'device'>): string =>
  sha256(JSON.stringify([policy.session.entrance, device?.id]));

/** Gives the challenge that goes with the code. */
export async function mailDeviceCode(
  core: Core,
  account: Account,
  progress: Progress,
  client: Client,
): Promise<string> {
  await core.throttle.count(await toAttempt(core, { kind: 'device-code-request', account }, client));
  const slot = { account, purpose: 'device', binding: deviceBinding(progress) } as const;
  const { code, challenge } = await core.database.write((tx) => core.codes.issue(tx, slot, progress));
  core.mailer.send(codeMail(core, slot, code));
  return challenge;
}
