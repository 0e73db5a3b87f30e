import { randomUUID } from 'node:crypto';
import type { Clock } from '../../base/clock.js';
import { GatewayError } from '../../base/errors.js';
import type { Logger } from '../../base/logger.js';
import { optionalStep } from '../../base/optional-step.js';
import { afterCommit } from '../../storage/sql/after-commit.js';
import type { Database } from '../../storage/sql/database.js';
import type { Db } from '../../storage/sql/tables.js';
import type { Client } from '../events/audit-log.js';
import type { GatewayEvent } from '../events/event.js';
import { Events } from '../events/events.js';
import type { Account } from '../users/account.js';
import type { Changes } from './changes.js';
import { Invalidator } from './invalidator.js';
import { newStamp, type Device, type SessionPolicy, type SessionRecord, type SessionRef } from './record.js';
import { markRevoked } from './revoked-table.js';
import { isWithinLifetime } from './rotation.js';
import type { SessionStore } from './store.js';
import type { IssuedToken, Tokens } from './tokens.js';
import type { CredentialVerifier, VerifiedCredential } from './verifier.js';

const MAX_SESSIONS_PER_USER = 100;
/** A write is lost only to another that succeeded, and most losers then have nothing left to write. */
export const MAX_WRITE_ATTEMPTS = 20;

/** New tokens, on their way to the client. */
export interface TokenSet {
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
  /** Sessions that end if, and only if, this one opens. */
  replaces?: Ending[];
  /** Runs in the transaction that makes the sign-in final. If it throws, no session opens and none ends. */
  alongside?: (tx: Db, record: SessionRecord) => Promise<void>;
}

/** Sessions of one user that are to end, with the audit entry that says why. */
export interface Ending {
  sessions: readonly SessionRecord[];
  event: RevocationEvent;
}

export type RevocationEvent = GatewayEvent<'logout' | 'token_theft' | 'sessions_revoked'>;

interface Dependencies {
  store: SessionStore;
  database: Database;
  verifier: CredentialVerifier;
  changes: Changes;
  tokens: Tokens;
  events: Events;
  invalidator: Invalidator;
  clock: Clock;
  log: Logger;
}

/** Opens, lists and ends sessions. */
export class Sessions {
  constructor(private readonly dependencies: Dependencies) {}

  async open(account: Account, opening: Opening): Promise<TokenSet> {
    const { policy, method, secondFactor, client, device } = opening;
    const { store, tokens, clock, log } = this.dependencies;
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
    try {
      await this.commitOpening(record, account, opening);
    } catch (error) {
      // Even if the record stays, it signs nobody in: no token has been issued for it.
      await optionalStep(
        log,
        'remove the session of a failed sign-in',
        store.remove(account.id, [record.id]),
      );
      throw error;
    }
    return {
      record,
      access: tokens.issueAccess({ record, account }, 0, now),
      refresh: tokens.issueRefresh(record),
    };
  }

  /** The session with its user, if it is live. */
  async find(ref: SessionRef & { issuedAt?: number }): Promise<VerifiedCredential | undefined> {
    const verified = await this.dependencies.verifier.of(ref);
    const live =
      verified && isWithinLifetime(verified.record, ref.issuedAt ?? 0, this.dependencies.clock.now());
    return live ? verified : undefined;
  }

  /** The same standing, or a fresh one if a change has been announced since it was read. */
  async confirm(verified: VerifiedCredential): Promise<VerifiedCredential | undefined> {
    const { changes, verifier } = this.dependencies;
    return changes.since(verified.mark, verified.record) ? verifier.of(verified.record) : verified;
  }

  /** Notes that a session has passed a second factor since it was opened. */
  async markSecondFactor(ref: SessionRef): Promise<void> {
    const { verifier, store } = this.dependencies;
    for (let attempt = 0; attempt < MAX_WRITE_ATTEMPTS; attempt++) {
      const stored = (await verifier.of(ref))?.record;
      if (!stored) throw new GatewayError('SESSION_ENDED');
      const marked = { ...stored, secondFactor: true, stamp: newStamp() };
      if (await store.replace(stored.stamp, marked)) return this.dependencies.invalidator.announce([ref.id]);
    }
    throw new GatewayError('STORE_UNAVAILABLE', { internal: 'A session kept changing while it was marked' });
  }

  /** The user's live sessions, the oldest first. */
  async list(userId: string): Promise<SessionRecord[]> {
    return this.liveAmong(await this.dependencies.store.list(userId));
  }

  /**
   * Ends sessions of one user for good. It refuses unless both stores have taken that in. Given as a function,
   * `event` runs first in the transaction, and can refuse the ending.
   */
  async end(
    sessions: readonly SessionRecord[],
    event: RevocationEvent | ((tx: Db) => Promise<RevocationEvent>),
  ): Promise<void> {
    if (sessions.length === 0) return;
    await this.dependencies.database.write(async (tx) => {
      await this.recordEnding(tx, { sessions, event: typeof event === 'function' ? await event(tx) : event });
      afterCommit(tx, () => this.removeEnded(sessions));
    });
  }

  private async commitOpening(
    record: SessionRecord,
    account: Account,
    { replaces = [], alongside }: Opening,
  ) {
    const displaced = await this.displacedBy(record, account);
    const isDisplaced = ({ id }: SessionRecord) =>
      displaced.some(({ sessions }) => sessions.some((each) => each.id === id));
    const endings = [
      ...displaced,
      ...replaces.map(({ sessions, event }) => ({
        event,
        sessions: sessions.filter((each) => !isDisplaced(each)),
      })),
    ].filter(({ sessions }) => sessions.length > 0);
    if (!alongside && endings.length === 0) return;
    await this.dependencies.database.write(async (tx) => {
      await alongside?.(tx, record);
      for (const ending of endings) {
        await this.recordEnding(tx, ending);
        // Every look-up asks the database too, so the sessions are revoked even if this fails.
        const what = 'remove the sessions that a sign-in replaced';
        afterCommit(tx, () => optionalStep(this.dependencies.log, what, this.removeEnded(ending.sessions)));
      }
    });
  }

  private async recordEnding(tx: Db, { sessions, event }: Ending): Promise<void> {
    await markRevoked(tx, sessions);
    const details = { ...event.details, sessions: sessions.map(({ id }) => id) };
    await this.dependencies.events.emit(tx, { ...event, details } as RevocationEvent);
  }

  private removeEnded(sessions: readonly SessionRecord[]): Promise<void> {
    return this.dependencies.store.remove(
      sessions[0]?.userId ?? '',
      sessions.map(({ id }) => id),
    );
  }

  private async liveAmong(records: SessionRecord[]): Promise<SessionRecord[]> {
    const verifier = await Promise.all(records.map((record) => this.find(record)));
    return verifier.flatMap((verified) => verified?.record ?? []);
  }

  /** The earlier session on the same device, and the oldest past the limit. */
  private async displacedBy(record: SessionRecord, account: Account): Promise<Ending[]> {
    const { store } = this.dependencies;
    const all = await store.list(account.id);
    // Only those before it, or two sign-ins at once would end each other.
    const position = all.findIndex(({ id }) => id === record.id);
    const earlier = all.slice(0, Math.max(0, position));
    const onSameDevice = ({ device }: SessionRecord) =>
      record.device?.id !== undefined && device?.id === record.device.id;
    if (earlier.length < MAX_SESSIONS_PER_USER && !earlier.some(onSameDevice)) return [];

    const live = await this.liveAmong(earlier);
    const liveIds = new Set(live.map(({ id }) => id));
    const deadIds = earlier.map(({ id }) => id).filter((id) => !liveIds.has(id));
    await store.remove(account.id, deadIds);

    const because = (reason: 'same_device' | 'too_many_sessions'): RevocationEvent => ({
      type: 'sessions_revoked',
      actor: account,
      target: account,
      client: record,
      details: { reason },
    });
    const others = live.filter((each) => !onSameDevice(each));
    return [
      { sessions: live.filter(onSameDevice), event: because('same_device') },
      { sessions: others.slice(0, 1 - MAX_SESSIONS_PER_USER), event: because('too_many_sessions') },
    ];
  }
}
