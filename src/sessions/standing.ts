import { ROOT_ID, type Account } from '../accounts/account.js';
import { findAccounts } from '../accounts/account-table.js';
import { chunks } from '../base/chunks.js';
import type { Clock } from '../base/clock.js';
import type { Database } from '../database/database.js';
import type { Changes } from './changes.js';
import { UnknownFormat, type SessionRecord, type SessionRef } from './record.js';
import { findRevoked } from './revoked-table.js';
import type { SessionStore } from './store.js';

/** A session that nobody has ended, with its user. Its lifetimes are for the caller to check. */
export interface Standing {
  record: SessionRecord;
  account: Account;
  /** The time, and the mark in `Changes`, from just before the stores were asked. */
  checkedAt: number;
  mark: number;
}

interface Question {
  ref: SessionRef;
  resolve: (standing: Standing | undefined) => void;
  reject: (error: unknown) => void;
}

interface Parts {
  store: SessionStore;
  database: Database;
  changes: Changes;
  clock: Clock;
  rootEnabled: boolean;
}

const BATCH = 200;

/** Asks both stores about sessions. The questions of one turn of the event loop share their queries. */
export class Standings {
  private waiting: Question[] = [];

  constructor(private readonly parts: Parts) {}

  /** A change that is announced during the look-up wins: the stores are asked again. */
  async of(ref: SessionRef): Promise<Standing | undefined> {
    for (;;) {
      const standing = await new Promise<Standing | undefined>((resolve, reject) => {
        if (this.waiting.push({ ref, resolve, reject }) === 1) setImmediate(() => this.flush());
      });
      // The ending may never have been announced, and an outage would then revive the session's old leases.
      if (!standing) this.parts.changes.note([ref.id]);
      if (!standing || !this.parts.changes.since(standing.mark, ref)) return standing;
    }
  }

  private flush(): void {
    const questions = this.waiting;
    this.waiting = [];
    for (const batch of chunks(questions, BATCH)) this.answer(batch);
  }

  private answer(batch: readonly Question[]): void {
    this.load(batch.map(({ ref }) => ref)).then(
      (standings) => batch.forEach(({ resolve }, index) => resolve(standings[index])),
      (error: unknown) => {
        // One record that cannot be read must not fail the sessions that were asked about with it.
        if (error instanceof UnknownFormat && batch.length > 1) batch.forEach((each) => this.answer([each]));
        else batch.forEach(({ reject }) => reject(error));
      },
    );
  }

  private async load(refs: SessionRef[]): Promise<(Standing | undefined)[]> {
    const { store, database, changes, clock } = this.parts;
    const checkedAt = clock.now();
    const { mark } = changes;
    const userIds = [...new Set(refs.map(({ userId }) => userId))];
    const ids = refs.map(({ id }) => id);
    const [records, [accounts, revoked]] = await Promise.all([
      store.read(refs),
      database.read((db) => Promise.all([findAccounts(db, userIds), findRevoked(db, ids)])),
    ]);
    const accountsById = new Map(accounts.map((account) => [account.id, account]));
    return records.map((record) => {
      const account = record && accountsById.get(record.userId);
      return account && !revoked.has(record.id) && this.honours(account, record)
        ? { record, account, checkedAt, mark }
        : undefined;
    });
  }

  private honours(account: Account, record: SessionRecord): boolean {
    if (account.disabled || (account.id === ROOT_ID && !this.parts.rootEnabled)) return false;
    return record.tokenVersion === account.tokenVersion || record.id === account.sparedSession;
  }
}
