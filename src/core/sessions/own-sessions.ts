import { toIsoDate } from '../../base/clock.js';
import { Refusal } from '../../base/errors.js';
import type { Device, SessionRecord } from './record.js';
import { sessionOf, type Caller } from '../policy/principal.js';
import type { Core } from '../services.js';
import { pageOf, type Page, type PageQuery } from '../paging.js';
import { currentActor } from '../policy/write-as.js';

/** A session as the API shows one. */
export interface SessionView {
  id: string;
  current: boolean;
  method: string;
  secondFactor: boolean;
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
    secondFactor: record.secondFactor ?? false,
    createdAt: toIsoDate(record.createdAt),
    lastUsedAt: toIsoDate(Math.max(record.refreshedAt, record.presentedAt ?? 0)),
    expiresAt: toIsoDate(record.expiresAt),
    address: record.address ?? null,
    userAgent: record.userAgent ?? null,
    device: record.device ?? null,
  };
}

/** The newest first. */
export async function listOwnSessions(core: Core, caller: Caller): Promise<SessionView[]> {
  const { userId, id } = sessionOf(caller);
  return (await core.sessions.list(userId)).reverse().map((record) => toSessionView(record, id));
}

export function pageOfSessions(sessions: SessionView[], query: PageQuery): Page<SessionView> {
  return pageOf(sessions, query, ({ address, userAgent, device }) =>
    [address, userAgent, device?.id, device?.name, device?.model].join(' '),
  );
}

export async function endOwnSession(core: Core, caller: Caller, id: string): Promise<void> {
  const record = (await core.sessions.list(sessionOf(caller).userId)).find((each) => each.id === id);
  if (!record) throw new Refusal('NOT_FOUND', { message: 'You have no such session.' });
  await core.sessions.end([record], async (tx) => {
    const { user, client } = await currentActor(core, tx, caller);
    return { type: 'sessions_revoked', actor: user, target: user, client, details: { reason: 'chosen' } };
  });
}
