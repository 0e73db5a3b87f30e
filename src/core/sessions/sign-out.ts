import { GatewayError, isGatewayError } from '../../base/errors.js';
import type { Db } from '../../storage/sql/tables.js';
import type { Client } from '../events/audit-log.js';
import type { EventContext } from '../events/event.js';
import { doneBy, requireSession, userPrincipal, type UserPrincipal } from '../policy/principal.js';
import { currentPrincipal } from '../policy/write-as.js';
import type { Services } from '../services.js';
import { endingSessions, toUser, type Account } from '../users/account.js';
import { findAccount, updateAccount } from '../users/account-table.js';
import type { PresentedTokens } from './authenticator.js';
import type { Ending, RevocationEvent } from './sessions.js';

type Dependencies = Pick<Services, 'roles' | 'clock' | 'database' | 'events' | 'sessions' | 'authenticator'>;

/** Ends the sessions that the tokens belong to. Bad tokens, or none, are no error. */
export async function signOut(
  services: Dependencies,
  credentials: PresentedTokens,
  { everywhere, client }: { everywhere?: boolean; client: Client },
): Promise<void> {
  if (everywhere) {
    for (const { account, record } of await services.authenticator.sessionsOf(credentials)) {
      const principal = userPrincipal(toUser(account, services.roles), record, client);
      await signOutEverywhere(services, principal).catch((error: unknown) => {
        if (!isGatewayError(error, 'SESSION_ENDED')) throw error;
      });
    }
  }
  const endings = await endingsOf(services, credentials, { type: 'logout', client, details: {} });
  await Promise.all(endings.map(({ sessions, event }) => services.sessions.end(sessions, event)));
}

/** The live sessions that the tokens belong to, each with its event. */
export async function endingsOf(
  services: Dependencies,
  credentials: PresentedTokens,
  event: RevocationEvent,
): Promise<Ending[]> {
  return (await services.authenticator.sessionsOf(credentials)).map(({ record, account }) => ({
    sessions: [record],
    event: { ...event, actor: account, target: account },
  }));
}

export function signOutEverywhere(services: Dependencies, requester: UserPrincipal): Promise<void> {
  return endSessionsOfUser(services, async (tx) => {
    const principal = await currentPrincipal(services, tx, requester);
    const target = await findAccount(tx, requireSession(principal).userId);
    if (!target) throw new GatewayError('SESSION_ENDED');
    return { ...doneBy(principal), target };
  });
}

/** One write, however many sessions there are. `decide` runs in its transaction, and says whose they are or refuses. */
export async function endSessionsOfUser(
  services: Dependencies,
  decide: (tx: Db) => Promise<EventContext & { target: Account }>,
): Promise<void> {
  await services.database.write(async (tx) => {
    const entry = await decide(tx);
    await updateAccount(tx, entry.target, endingSessions(entry.target));
    await services.events.emit(tx, { type: 'sessions_revoked', ...entry, details: { reason: 'all' } });
  });
}
