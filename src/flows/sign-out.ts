import { endingSessions } from '../accounts/account.js';
import { findAccount, updateAccount } from '../accounts/account-table.js';
import type { AuditEntry, Client } from '../audit/audit-log.js';
import type { Credentials } from '../sessions/authenticator.js';
import type { Standing } from '../sessions/standing.js';
import type { Core } from './core.js';
import { announceEndedSessions } from './ended-sessions.js';

/** Ends the sessions that the tokens belong to. Bad tokens, or none, are no error. */
export async function signOut(
  core: Core,
  credentials: Credentials,
  { everywhere, client }: { everywhere?: boolean; client: Client },
): Promise<void> {
  if (everywhere) {
    for (const { account } of await core.authenticator.sessionsOf(credentials)) {
      await endAllSessions(core, account.id, { actor: account, client });
    }
  }
  await endPresentedSessions(core, credentials, { type: 'logout', client });
}

export async function endPresentedSessions(
  core: Core,
  credentials: Credentials,
  entry: Omit<AuditEntry, 'actor' | 'target'>,
): Promise<void> {
  const end = ({ record, account }: Standing) =>
    core.sessions.end([record], { ...entry, actor: account, target: account });
  await Promise.all((await core.authenticator.sessionsOf(credentials)).map(end));
}

/** One write, however many sessions there are. */
export async function endAllSessions(
  core: Core,
  userId: string,
  by: Pick<AuditEntry, 'actor' | 'client'>,
): Promise<void> {
  await core.database.write(async (tx) => {
    const account = await findAccount(tx, userId);
    if (!account) return;
    await updateAccount(tx, account, endingSessions(account));
    await core.audit.record(tx, {
      type: 'sessions_revoked',
      ...by,
      target: account,
      details: { reason: 'all' },
    });
  });
  await announceEndedSessions(core, userId);
}
