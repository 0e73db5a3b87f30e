import { toIsoDate } from '../base/clock.js';
import { Refusal } from '../base/errors.js';
import type { Device, SessionRecord } from '../sessions/record.js';
import type { Caller } from './actor.js';
import type { Core } from './core.js';

/** A session as the API shows one. */
export interface SessionView {
  id: string;
  current: boolean;
  method: string;
  createdAt: string;
  /** The last sign-in or refresh, so it lags by up to the access token's lifetime. */
  lastUsedAt: string;
  expiresAt: string;
  address: string | null;
  userAgent: string | null;
  device: Device | null;
}

export function toSessionView(record: SessionRecord, currentId: string | undefined): SessionView {
  return {
    id: record.id,
    current: record.id === currentId,
    method: record.method,
    createdAt: toIsoDate(record.createdAt),
    lastUsedAt: toIsoDate(Math.max(record.refreshedAt, record.presentedAt ?? 0)),
    expiresAt: toIsoDate(record.expiresAt),
    address: record.address ?? null,
    userAgent: record.userAgent ?? null,
    device: record.device ?? null,
  };
}

/** The newest first. */
export async function listOwnSessions(core: Core, { user, sessionId }: Caller): Promise<SessionView[]> {
  const records = await core.sessions.list(user.id);
  return records.reverse().map((record) => toSessionView(record, sessionId));
}

export async function endOwnSession(core: Core, { user, client }: Caller, id: string): Promise<void> {
  const record = (await core.sessions.list(user.id)).find((each) => each.id === id);
  if (!record) throw new Refusal('NOT_FOUND', { message: 'You have no such session.' });
  const details = { reason: 'chosen' };
  await core.sessions.end([record], { type: 'sessions_revoked', actor: user, target: user, client, details });
}
