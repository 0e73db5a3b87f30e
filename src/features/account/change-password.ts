import { z } from 'zod';
import { endingSessions, ROOT_ID } from '../../core/users/account.js';
import { findAccount, updateAccount } from '../../core/users/account-table.js';
import { fields } from '../../core/users/fields.js';
import { invalidField, Refusal } from '../../base/errors.js';
import { doneBy, sessionOf, type Caller } from '../../core/policy/principal.js';
import { attempt } from '../../core/sign-in/attempt.js';
import type { Core } from '../../core/services.js';
import { announceEndedSessions } from '../../core/sessions/ended-sessions.js';
import { toSecrets } from '../../core/users/user-input.js';
import { writeAs } from '../../core/policy/write-as.js';

export const passwordChangeInput = z.object({
  currentPassword: fields.password,
  newPassword: fields.password,
});

/** Ends the user's other sessions. */
export async function changePassword(
  core: Core,
  caller: Caller,
  input: z.output<typeof passwordChangeInput>,
): Promise<void> {
  const session = sessionOf(caller);
  const { userId } = session;
  if (userId === ROOT_ID) {
    throw new Refusal('FORBIDDEN', {
      message: "Root's password is the root key. Change its file or variable, and restart.",
    });
  }
  const before = await core.database.read((db) => findAccount(db, userId));
  const stored = before?.passwordHash ?? null;
  await attempt(
    core,
    {
      kind: 'password',
      method: 'password_change',
      account: before,
      // Not a 401, which would tell a client that its session is over.
      refusal: invalidField('currentPassword', 'Is not your current password.'),
      verify: async () => (await core.hasher.matches(input.currentPassword, stored)) || undefined,
    },
    caller.client,
  );
  const secrets = await toSecrets(core, { password: input.newPassword }, { field: 'newPassword' });
  await writeAs(core, caller, async (tx) => {
    const account = await findAccount(tx, userId);
    if (!account) throw new Refusal('SESSION_ENDED');
    await updateAccount(tx, account, { ...secrets, ...endingSessions(account, session.id) });
    await core.audit.record(tx, { type: 'password_changed', ...doneBy(caller), target: account });
  });
  await announceEndedSessions(core, userId);
}
