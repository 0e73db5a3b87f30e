import { endingSessions, toUser, type Account } from '../users/account.js';
import { findAccount, updateAccount } from '../users/account-table.js';
import type { AuditEntry, Client } from '../events/audit-log.js';
import { isRefusal, Refusal } from '../../base/errors.js';
import type { Db } from '../../storage/sql/tables.js';
import type { Credentials } from './authenticator.js';
import type { Ending } from './sessions.js';
import { doneBy, sessionOf, type Caller } from '../policy/principal.js';
import type { Core } from '../services.js';
import { announceEndedSessions } from './ended-sessions.js';
import { currentActor } from '../policy/write-as.js';

/** Ends the sessions that the tokens belong to. Bad tokens, or none, are no error. */
export async function signOut(
  core: Core,
  credentials: Credentials,
  { everywhere, client }: { everywhere?: boolean; client: Client },
): Promise<void> {
  if (everywhere) {
    for (const { account, record } of await core.authenticator.sessionsOf(credentials)) {
      const caller = { user: toUser(account, core.roles), sessionRecord: record, client };
      await signOutEverywhere(core, caller).catch((error: unknown) => {
        if (!isRefusal(error, 'SESSION_ENDED')) throw error;
      });
    }
  }
  const endings = await endingsOf(core, credentials, { type: 'logout', client });
  await Promise.all(endings.map(({ sessions, entry }) => core.sessions.end(sessions, entry)));
}

/** The live sessions that the tokens belong to, each with its audit entry. */
export async function endingsOf(
  core: Core,
  credentials: Credentials,
  entry: Omit<AuditEntry, 'actor' | 'target'>,
): Promise<Ending[]> {
  return (await core.authenticator.sessionsOf(credentials)).map(({ record, account }) => ({
    sessions: [record],
    entry: { ...entry, actor: account, target: account },
  }));
}

export function signOutEverywhere(core: Core, requester: Caller): Promise<void> {
  return endSessionsOfUser(core, async (tx) => {
    const caller = await currentActor(core, tx, requester);
    const target = await findAccount(tx, sessionOf(caller).userId);
    if (!target) throw new Refusal('SESSION_ENDED');
    return { ...doneBy(caller), target };
  });
}

/** One write, however many sessions there are. `decide` runs in its transaction, and says whose they are or refuses. */
export async function endSessionsOfUser(
  core: Core,
  decide: (tx: Db) => Promise<Pick<AuditEntry, 'actor' | 'client'> & { target: Account }>,
): Promise<void> {
  const userId = await core.database.write(async (tx) => {
    const entry = await decide(tx);
    await updateAccount(tx, entry.target, endingSessions(entry.target));
    await core.audit.record(tx, { type: 'sessions_revoked', ...entry, details: { reason: 'all' } });
    return entry.target.id;
  });
  await announceEndedSessions(core, userId);
}
