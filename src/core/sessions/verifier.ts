import { isSessionCurrent, ROOT_ID, type Account } from '../users/account.js';
import { findAccounts } from '../users/account-table.js';
import { MINUTE, type Clock } from '../../base/clock.js';
import { findApiKeys, noteApiKeysUsed, type ApiKey } from '../../features/api-keys/table.js';
import type { Database } from '../../storage/sql/database.js';
import type { Db } from '../../storage/sql/tables.js';
import type { Changes } from './changes.js';
import { Lookups } from './lookups.js';
import type { SessionRecord, SessionRef } from './record.js';
import { findRevoked } from './revoked-table.js';
import type { SessionStore } from './store.js';

/** What an identity rests on. */
export type Credential = SessionRecord | ApiKey;

export const isApiKey = (credential: Credential): credential is ApiKey => 'kind' in credential;

/** A session that nobody has ended, or a key, with its user. A session's lifetimes are for the caller to check. */
export interface VerifiedCredential<Record extends Credential = SessionRecord> {
  record: Record;
  account: Account;
  /** The time, and the mark in `Changes`, from just before the stores were asked. */
  checkedAt: number;
  mark: number;
}

interface Parts {
  store: SessionStore;
  database: Database;
  changes: Changes;
  clock: Clock;
  rootEnabled: boolean;
}

/** How finely a key's last use is recorded, since each record is a write. */
const KEY_USE_STEP = MINUTE;

/** Asks the stores whether sessions and keys still hold. */
export class CredentialVerifier {
  private readonly sessions: Lookups<VerifiedCredential>;
  private readonly keys: Lookups<VerifiedCredential<ApiKey>>;

  constructor(private readonly parts: Parts) {
    this.sessions = new Lookups(parts.changes, (refs) => this.loadSessions(refs));
    this.keys = new Lookups(parts.changes, (refs) => this.loadKeys(refs));
  }

  of(ref: SessionRef): Promise<VerifiedCredential | undefined> {
    return this.sessions.of(ref);
  }

  ofKey(ref: SessionRef): Promise<VerifiedCredential<ApiKey> | undefined> {
    return this.keys.of(ref);
  }

  private async loadSessions(refs: SessionRef[]): Promise<(VerifiedCredential | undefined)[]> {
    const { store, database, changes, clock } = this.parts;
    const [checkedAt, mark] = [clock.now(), changes.mark];
    const ids = refs.map(({ id }) => id);
    const [records, [accounts, revoked]] = await Promise.all([
      store.read(refs),
      database.read((db) => Promise.all([this.activeAccounts(db, refs), findRevoked(db, ids)])),
    ]);
    return records.map((record) => {
      const account = record && accounts.get(record.userId);
      const holds = account && !revoked.has(record.id) && isSessionCurrent(account, record);
      return holds ? { record, account, checkedAt, mark } : undefined;
    });
  }

  private async loadKeys(refs: SessionRef[]): Promise<(VerifiedCredential<ApiKey> | undefined)[]> {
    const { database, changes, clock } = this.parts;
    const [checkedAt, mark] = [clock.now(), changes.mark];
    const ids = refs.map(({ id }) => id);
    const [accounts, found] = await database.read((db) =>
      Promise.all([this.activeAccounts(db, refs), findApiKeys(db, ids)]),
    );
    const keys = found.filter(
      ({ userId, expiresAt }) => accounts.has(userId) && checkedAt < (expiresAt ?? Infinity),
    );

    const due = keys
      .filter(({ lastUsedAt }) => checkedAt - (lastUsedAt ?? 0) >= KEY_USE_STEP)
      .map(({ id }) => id);
    // A database that is busy or cannot be written is no reason to hold a good key up.
    if (due.length > 0) database.write((tx) => noteApiKeysUsed(tx, due, checkedAt)).catch(() => undefined);

    return ids.map((id) => {
      const record = keys.find((key) => key.id === id);
      const account = record && accounts.get(record.userId);
      return account && { record, account, checkedAt, mark };
    });
  }

  private async activeAccounts(db: Db, refs: SessionRef[]): Promise<Map<string, Account>> {
    const accounts = await findAccounts(db, [...new Set(refs.map(({ userId }) => userId))]);
    const active = accounts.filter(
      ({ id, disabled }) => !disabled && (id !== ROOT_ID || this.parts.rootEnabled),
    );
    return new Map(active.map((account) => [account.id, account]));
  }
}
