import type { SessionRecord, SessionRef } from './record.js';

/**
 * Where sessions live. A store holds no rule: `rotation.ts` decides, and `replace` makes that atomic.
 * Every call refuses with `STORE_UNAVAILABLE` when the store cannot answer.
 */
export interface SessionStore {
  create(record: SessionRecord): Promise<void>;
  /** In the order asked for. */
  read(refs: readonly SessionRef[]): Promise<(SessionRecord | undefined)[]>;
  /**
   * Writes the record only if the stored one still has `expectedStamp`, and says whether the record is
   * now stored. Running it twice, or late, is harmless, and it never brings a removed session back.
   */
  replace(expectedStamp: string, record: SessionRecord): Promise<boolean>;
  remove(userId: string, ids: readonly string[]): Promise<void>;
  /** In the order of creation. It costs what this user's sessions cost. */
  list(userId: string): Promise<SessionRecord[]>;
  /** Tells other nodes that the users or sessions with these ids have changed. Delivery is not certain. */
  announce(ids: readonly string[]): Promise<void>;
  onAnnouncement(listener: (ids: string[]) => void): Promise<void>;
  /**
   * Whether a node of version 0.1.0 shares this store, as during a rolling upgrade. Resolves to false if that cannot
   * be found out. The answer may be two seconds old.
   */
  hasOlderPeers(): Promise<boolean>;
  /** Forgets records that are past `forgetAt`. */
  sweep(): Promise<void>;
  ping(): Promise<void>;
  /** Writes as a sign-in would, and leaves nothing behind. */
  probeWrite(): Promise<void>;
  close(): Promise<void>;
}
