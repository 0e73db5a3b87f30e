import { MINUTE, type Clock } from '../../base/clock.js';
import type { Database } from '../../storage/sql/database.js';
import type { Db } from '../../storage/sql/tables.js';
import { isSessionCurrent, ROOT_ID, type Account } from '../users/account.js';
import { findAccounts } from '../users/account-table.js';
import {
  hasExpired,
  type BearerCredential,
  type Credential,
  type CredentialType,
} from './bearer-credential.js';
import type { ChangeTracker } from './change-tracker.js';
import { LookupBatcher } from './lookup-batcher.js';
import type { SessionRecord, SessionRef } from './record.js';
import { findRevoked } from './revoked-table.js';
import type { SessionStore } from './store.js';

/**
 * An unrevoked session or a valid bearer credential, with its account. The caller must check a session's lifetimes.
 */
export interface VerifiedCredential<Record extends Credential = SessionRecord> {
  record: Record;
  account: Account;
  /** The time, and the change tracker's sequence number, from just before the stores were queried. */
  checkedAt: number;
  mark: number;
}

interface Dependencies {
  store: SessionStore;
  database: Database;
  changes: ChangeTracker;
  clock: Clock;
  rootEnabled: boolean;
}

/** A bearer credential's last use is recorded at most this often, because each update is a write. */
const LAST_USE_PRECISION = MINUTE;

/** Checks against the stores that sessions and bearer credentials are still valid. */
export class CredentialVerifier {
  private readonly sessions: LookupBatcher<VerifiedCredential>;
  private readonly bearerCredentials = new Map<
    CredentialType,
    LookupBatcher<VerifiedCredential<BearerCredential>>
  >();

  constructor(private readonly dependencies: Dependencies) {
    this.sessions = new LookupBatcher(dependencies.changes, (refs) => this.loadSessions(refs));
  }

  verifySession(ref: SessionRef): Promise<VerifiedCredential | undefined> {
    return this.sessions.find(ref);
  }

  verifyBearer(
    type: CredentialType,
    ref: SessionRef,
  ): Promise<VerifiedCredential<BearerCredential> | undefined> {
    let lookups = this.bearerCredentials.get(type);
    if (!lookups) {
      lookups = new LookupBatcher(this.dependencies.changes, (refs) =>
        this.loadBearerCredentials(type, refs),
      );
      this.bearerCredentials.set(type, lookups);
    }
    return lookups.find(ref);
  }

  private async loadSessions(refs: SessionRef[]): Promise<(VerifiedCredential | undefined)[]> {
    const { store, database, changes, clock } = this.dependencies;
    const [checkedAt, mark] = [clock.now(), changes.mark];
    const ids = refs.map(({ id }) => id);
    const [records, [accounts, revoked]] = await Promise.all([
      store.read(refs),
      database.read((db) => Promise.all([this.activeAccounts(db, refs), findRevoked(db, ids)])),
    ]);
    return records.map((record) => {
      const account = record && accounts.get(record.userId);
      const isValid = account && !revoked.has(record.id) && isSessionCurrent(account, record);
      return isValid ? { record, account, checkedAt, mark } : undefined;
    });
  }

  private async loadBearerCredentials(type: CredentialType, refs: SessionRef[]) {
    const { database, changes, clock } = this.dependencies;
    const [checkedAt, mark] = [clock.now(), changes.mark];
    const ids = refs.map(({ id }) => id);
    const [accounts, found] = await database.read((db) =>
      Promise.all([this.activeAccounts(db, refs), type.findByIds(db, ids)]),
    );
    const valid = found.filter((each) => accounts.has(each.userId) && !hasExpired(each, checkedAt));

    const due = valid
      .filter(({ lastUsedAt }) => checkedAt - (lastUsedAt ?? 0) >= LAST_USE_PRECISION)
      .map(({ id }) => id);
    // A busy or read-only database must not delay a valid credential, so this write is not awaited.
    if (due.length > 0) database.write((tx) => type.recordUse(tx, due, checkedAt)).catch(() => undefined);

    return ids.map((id) => {
      const record = valid.find((each) => each.id === id);
      const account = record && accounts.get(record.userId);
      return account && { record: { ...record, type }, account, checkedAt, mark };
    });
  }

  private async activeAccounts(db: Db, refs: SessionRef[]): Promise<Map<string, Account>> {
    const accounts = await findAccounts(db, [...new Set(refs.map(({ userId }) => userId))]);
    const active = accounts.filter(
      ({ id, disabled }) => !disabled && (id !== ROOT_ID || this.dependencies.rootEnabled),
    );
    return new Map(active.map((account) => [account.id, account]));
  }
}
