// An administrator's view of someone's sessions.
import { Refusal } from '../base/errors.js';
import { doneBy, type Actor } from './actor.js';
import type { Core } from './core.js';
import { managedAccount, visibleAccount } from './managed-account.js';
import { toSessionView, type SessionView } from './own-sessions.js';
import { endAllSessions } from './sign-out.js';

/** The newest first. */
export async function listUserSessions(core: Core, actor: Actor, id: string): Promise<SessionView[]> {
  await core.database.read((db) => visibleAccount(db, actor, id));
  const current = actor === 'command-line' ? undefined : actor.sessionRecord?.id;
  return (await core.sessions.list(id)).reverse().map((record) => toSessionView(record, current));
}

/** One of them, or with no `sessionId` all. */
export async function revokeUserSessions(
  core: Core,
  actor: Actor,
  id: string,
  sessionId?: string,
): Promise<void> {
  const target = await core.database.read((db) => managedAccount(core, db, actor, id));
  if (sessionId === undefined) return endAllSessions(core, id, doneBy(actor));
  const standing = await core.sessions.find({ userId: id, id: sessionId });
  if (!standing) throw new Refusal('NOT_FOUND', { message: 'The user has no such session.' });
  await core.sessions.end([standing.record], {
    type: 'sessions_revoked',
    ...doneBy(actor),
    target,
    details: { reason: 'chosen' },
  });
}
