// An administrator's view of someone's sessions.
import { GatewayError } from '../../base/errors.js';
import { doneBy, sessionIdOf, type Principal } from '../../core/policy/principal.js';
import { currentPrincipal } from '../../core/policy/write-as.js';
import type { Services } from '../../core/services.js';
import { toSessionView, type SessionView } from '../../core/sessions/own-sessions.js';
import { endSessionsOfUser } from '../../core/sessions/sign-out.js';
import { managedAccount, visibleAccount } from '../../core/users/managed-account.js';
import type { Db } from '../../storage/sql/tables.js';

type Dependencies = Pick<Services, 'roles' | 'clock' | 'database' | 'events' | 'sessions' | 'authenticator'>;

/** The newest first. */
export async function listUserSessions(
  services: Dependencies,
  actor: Principal,
  id: string,
): Promise<SessionView[]> {
  await services.database.read((db) => visibleAccount(db, actor, id));
  const current = sessionIdOf(actor);
  return (await services.sessions.list(id)).reverse().map((record) => toSessionView(record, current));
}

/** One of them, or with no `sessionId` all. */
export async function revokeUserSessions(
  services: Dependencies,
  requester: Principal,
  id: string,
  sessionId?: string,
): Promise<void> {
  const permittedTarget = async (db: Db) => {
    const actor = await currentPrincipal(services, db, requester);
    return { ...doneBy(actor), target: await managedAccount(services, db, actor, id) };
  };
  if (sessionId === undefined) return endSessionsOfUser(services, permittedTarget);
  // First, so that nobody learns of the sessions of a user who is not theirs to manage.
  await services.database.read(permittedTarget);
  const verified = await services.sessions.find({ userId: id, id: sessionId });
  if (!verified) throw new GatewayError('NOT_FOUND', { message: 'The user has no such session.' });
  await services.sessions.end([verified.record], async (tx) => ({
    type: 'sessions_revoked',
    ...(await permittedTarget(tx)),
    details: { reason: 'chosen' },
  }));
}
