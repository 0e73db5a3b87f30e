import { randomUUID } from 'node:crypto';
import type { Account } from '../accounts/account.js';
import type { AuditEntry, AuditLog, Client } from '../audit/audit-log.js';
import { DAY, type Clock } from '../base/clock.js';
import { Refusal } from '../base/errors.js';
import type { Logger } from '../base/logger.js';
import type { Database } from '../database/database.js';
import type { Changes } from './changes.js';
import { newStamp, type Device, type SessionPolicy, type SessionRecord, type SessionRef } from './record.js';
import { forgetRevoked, markRevoked } from './revoked-table.js';
import { isWithinLifetime } from './rotation.js';
import type { Standing, Standings } from './standing.js';
import type { SessionStore } from './store.js';
import type { IssuedToken, Tokens } from './tokens.js';

const MOST_SESSIONS_PER_USER = 100;
/** A write is lost only to another that succeeded, and most losers then have nothing left to write. */
export const MOST_WRITE_ATTEMPTS = 20;

/** New tokens, on their way to the client. */
export interface Grant {
  record: SessionRecord;
  access: IssuedToken;
  refresh?: IssuedToken;
}

export interface Opening {
  policy: SessionPolicy;
  method: string;
  secondFactor?: boolean;
  client: Client;
  device?: Device;
}

interface Parts {
  store: SessionStore;
  database: Database;
  standings: Standings;
  changes: Changes;
  tokens: Tokens;
  audit: AuditLog;
  clock: Clock;
  log: Logger;
}

/** Opens, lists and ends sessions. */
export class Sessions {
  constructor(private readonly parts: Parts) {}

  async open(account: Account, { policy, method, secondFactor, client, device }: Opening): Promise<Grant> {
    const { store, tokens, clock } = this.parts;
    const now = clock.now();
    const record: SessionRecord = {
      stamp: newStamp(),
      id: randomUUID(),
      userId: account.id,
      tokenVersion: account.tokenVersion,
      policy,
      method,
      ...(secondFactor && { secondFactor }),
      createdAt: now,
      expiresAt: now + policy.maxAge,
      generation: 0,
      rotatedAt: now,
      // Long ago: only one reply carries the first cookie, so its first refresh may rotate at once.
      presentedAt: 0,
      earlierPresentedAt: [],
      refreshedAt: now,
      ...client,
      device,
    };
    await store.create(record);
    await this.makeRoomFor(record, account);
    return {
      record,
      access: tokens.issueAccess({ record, account }, 0, now),
      refresh: tokens.issueRefresh(record),
    };
  }

  /** The session with its user, if it is live. */
  async find(ref: SessionRef & { issuedAt?: number }): Promise<Standing | undefined> {
    const standing = await this.parts.standings.of(ref);
    const live = standing && isWithinLifetime(standing.record, ref.issuedAt ?? 0, this.parts.clock.now());
    return live ? standing : undefined;
  }

  /** The same standing, or a fresh one if a change has been announced since it was read. */
  async confirm(standing: Standing): Promise<Standing | undefined> {
    const { changes, standings } = this.parts;
    return changes.since(standing.mark, standing.record) ? standings.of(standing.record) : standing;
  }

  /** Notes that a session has passed a second factor since it was opened. */
  async markSecondFactor(ref: SessionRef): Promise<void> {
    const { standings, store } = this.parts;
    for (let attempt = 0; attempt < MOST_WRITE_ATTEMPTS; attempt++) {
      const stored = (await standings.of(ref))?.record;
      if (!stored) throw new Refusal('SESSION_ENDED');
      const marked = { ...stored, secondFactor: true, stamp: newStamp() };
      if (await store.replace(stored.stamp, marked)) return this.announce([ref.id]);
    }
    throw new Refusal('STORE_UNAVAILABLE', { internal: 'A session kept changing while it was marked' });
  }

  /** The user's live sessions, the oldest first. */
  async list(userId: string): Promise<SessionRecord[]> {
    return this.liveAmong(await this.parts.store.list(userId));
  }

  /** Ends sessions of one user for good. It refuses unless both stores have taken that in. */
  async end(sessions: readonly SessionRecord[], entry: AuditEntry): Promise<void> {
    const { database, store, audit } = this.parts;
    const [first] = sessions;
    if (!first) return;
    const ids = sessions.map(({ id }) => id);
    await database.write(async (tx) => {
      await markRevoked(tx, sessions);
      await audit.record(tx, { ...entry, details: { ...entry.details, sessions: ids } });
    });
    await Promise.all([this.announce(ids), store.remove(first.userId, ids)]);
  }

  /**
   * Makes every node look again at these users or sessions; call it once their change is stored. Nodes
   * that miss the message notice when their lease runs out, so a failure here fails nothing.
   */
  async announce(ids: readonly string[]): Promise<void> {
    this.parts.changes.note(ids);
    await this.parts.store.announce(ids).catch(() => {
      this.parts.log.warn({}, 'Could not announce a change; other nodes will notice it by themselves');
    });
  }

  async sweep(): Promise<void> {
    await this.parts.store.sweep();
    // A day late, for nodes whose clocks are behind.
    await this.parts.database.write((tx) => forgetRevoked(tx, this.parts.clock.now() - DAY));
  }

  private async liveAmong(records: SessionRecord[]): Promise<SessionRecord[]> {
    const standings = await Promise.all(records.map((record) => this.find(record)));
    return standings.flatMap((standing) => standing?.record ?? []);
  }

  /** Ends the earlier session on the same device, and the oldest past the limit. */
  private async makeRoomFor(record: SessionRecord, account: Account): Promise<void> {
    const { store } = this.parts;
    const all = await store.list(account.id);
    // Only those before it, or two sign-ins at once would end each other.
    const position = all.findIndex(({ id }) => id === record.id);
    const earlier = all.slice(0, Math.max(0, position));
    const onSameDevice = ({ device }: SessionRecord) =>
      record.device?.id !== undefined && device?.id === record.device.id;
    if (earlier.length < MOST_SESSIONS_PER_USER && !earlier.some(onSameDevice)) return;

    const live = await this.liveAmong(earlier);
    const liveIds = new Set(live.map(({ id }) => id));
    const deadIds = earlier.map(({ id }) => id).filter((id) => !liveIds.has(id));
    await store.remove(account.id, deadIds);

    const because = (reason: string): AuditEntry => ({
      type: 'sessions_revoked',
      actor: account,
      target: account,
      client: record,
      details: { reason },
    });
    await this.end(live.filter(onSameDevice), because('same_device'));
    const others = live.filter((each) => !onSameDevice(each));
    await this.end(others.slice(0, 1 - MOST_SESSIONS_PER_USER), because('too_many_sessions'));
  }
}
