// An administrator's view of someone's sessions.
import { Refusal } from '../../base/errors.js';
import type { Db } from '../../storage/sql/tables.js';
import { doneBy, type Actor } from '../../core/policy/principal.js';
import type { Core } from '../../core/services.js';
import { managedAccount, visibleAccount } from '../../core/users/managed-account.js';
import { toSessionView, type SessionView } from '../../core/sessions/own-sessions.js';
import { endSessionsOfUser } from '../../core/sessions/sign-out.js';
import { currentActor } from '../../core/policy/write-as.js';

/** The newest first. */
export async function listUserSessions(core: Core, actor: Actor, id: string): Promise<SessionView[]> {
  await core.database.read((db) => visibleAccount(db, actor, id));
  const current = actor === 'command-line' ? undefined : actor.sessionRecord?.id;
  return (await core.sessions.list(id)).reverse().map((record) => toSessionView(record, current));
}

/** One of them, or with no `sessionId` all. */
export async function revokeUserSessions(
  core: Core,
  requester: Actor,
  id: string,
  sessionId?: string,
): Promise<void> {
  const permittedTarget = async (db: Db) => {
    const actor = await currentActor(core, db, requester);
    return { ...doneBy(actor), target: await managedAccount(core, db, actor, id) };
  };
  if (sessionId === undefined) return endSessionsOfUser(core, permittedTarget);
  // First, so that nobody learns of the sessions of a user who is not theirs to manage.
  await core.database.read(permittedTarget);
  const standing = await core.sessions.find({ userId: id, id: sessionId });
  if (!standing) throw new Refusal('NOT_FOUND', { message: 'The user has no such session.' });
  await core.sessions.end([standing.record], async (tx) => ({
    type: 'sessions_revoked',
    ...(await permittedTarget(tx)),
    details: { reason: 'chosen' },
  }));
}
