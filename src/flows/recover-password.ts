// Recovery by a mailed code. No answer, and no answer's timing, tells whether an address is known.
import { z } from 'zod';
import { endingSessions, ROOT_ID, type Account } from '../accounts/account.js';
import { findAccount, updateAccount } from '../accounts/account-table.js';
import { fields } from '../accounts/fields.js';
import { rememberPlace } from '../accounts/known-places.js';
import { checkNewPassword } from '../accounts/password-rules.js';
import type { Client } from '../audit/audit-log.js';
import { Refusal } from '../base/errors.js';
import { signsInOnlyAtProvider } from '../credentials/provider-links.js';
import { factorsOf } from '../credentials/second-factors.js';
import { atLeisure } from './at-leisure.js';
import { attempt, toAttempt } from './attempt.js';
import { codeMail } from './code-mail.js';
import type { Core } from './core.js';
import { announceEndedSessions } from './ended-sessions.js';
import { lookUp } from './find-account.js';

export const forgotInput = z.object({ email: fields.email });
export const codeCheckInput = forgotInput.extend({ code: fields.code });
export const resetInput = codeCheckInput.extend({ newPassword: fields.password });

const slotOf = (account: Account) => ({ account, purpose: 'reset', binding: '' }) as const;

export function requestResetCode(core: Core, email: string, client: Client): Promise<void> {
  return atLeisure(mailResetCode(core, email, client));
}

async function mailResetCode(core: Core, email: string, client: Client): Promise<void> {
  const { database } = core;
  const { account, name } = await lookUp(core, ['email'], email);
  await core.throttle.count(await toAttempt(core, { kind: 'reset-code-request', account, name }, client));
  await core.audit.recordAttempt({ type: 'password_reset_requested', target: account, client });
  if (!account || account.disabled || account.id === ROOT_ID) return;
  if (await database.read((db) => signsInOnlyAtProvider(db, account))) return;
  const { code } = await database.write((tx) => core.codes.issue(tx, slotOf(account), {}));
  core.mailer.send(codeMail(core, slotOf(account), code));
}

/** It counts as a try, and leaves the code good for the reset. */
export async function checkResetCode(
  core: Core,
  { email, code }: z.output<typeof codeCheckInput>,
  client: Client,
): Promise<Account> {
  const { account, name } = await lookUp(core, ['email'], email);
  const verify = async () => {
    const right =
      account &&
      !account.disabled &&
      (await core.database.write((tx) => core.codes.check(tx, slotOf(account), code)));
    return right ? account : undefined;
  };
  const refusal = new Refusal('INVALID_CODE');
  return atLeisure(
    attempt(core, { kind: 'mailed-code', method: 'reset_code', account, name, refusal, verify }, client),
  );
}

/** Ends every session, and signs nobody in: a second factor still has to be passed. */
export async function resetPassword(
  core: Core,
  input: z.output<typeof resetInput>,
  client: Client,
): Promise<void> {
  // First, so that a password that will not do costs no try.
  await checkNewPassword('newPassword', input.newPassword, core.config.signIn.minPasswordLength);
  const { id } = await checkResetCode(core, input, client);
  const passwordHash = await core.hasher.hash(input.newPassword);
  const account = await core.database.write(async (tx) => {
    const current = await findAccount(tx, id);
    if (!current || !(await core.codes.spend(tx, slotOf(current), input.code)))
      throw new Refusal('INVALID_CODE');
    // A known address is spared the cap on guesses, and the mail alone must not lift that for a second factor.
    if ((await factorsOf(tx, id)).length === 0)
      await rememberPlace(tx, id, 'address', client.address, core.clock.now());
    await core.audit.record(tx, { type: 'password_reset', actor: current, target: current, client });
    return updateAccount(tx, current, { passwordHash, ...endingSessions(current) });
  });
  await announceEndedSessions(core, id);
  // Whoever has forgotten a password has usually run into the limit first. The reset stands even if this fails.
  await core.throttle
    .forgive(await toAttempt(core, { kind: 'password', account }, client))
    .catch(() => undefined);
}
