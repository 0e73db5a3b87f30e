import { createHmac, randomBytes, randomInt } from 'node:crypto';
import { MINUTE, type Clock } from '../../base/clock.js';
import { sha256 } from '../../base/digest.js';
import type { DerivedKey, KeySet, Keyring } from '../../base/keys.js';
import type { Db } from '../../storage/sql/tables.js';
import type { Account } from '../users/account.js';

export const CODE_LIFETIME = 10 * MINUTE;
export const MAX_CODE_TRIES = 5;

export type CodePurpose = 'reset' | 'device';

/** Where a code is kept. A new code for the same slot replaces the old one. */
export interface CodeSlot {
  account: Account;
  purpose: CodePurpose;
  /** What else the code is good for alone, such as one device. */
  binding: string;
}

const keyOf = ({ account, purpose, binding }: CodeSlot) => ({ user_id: account.id, purpose, binding });

/** Six digits are quick to find from a plain hash, so they are stored under a key. */
export class MailedCodes {
  private readonly keys: KeySet;

  constructor(
    keyring: Keyring,
    private readonly clock: Clock,
  ) {
    this.keys = keyring.derive('mailed-code');
  }

  /** `context` comes back with the right code. The challenge names the slot to whoever asked. */
  async issue(
    tx: Db,
    slot: CodeSlot,
    context: object,
    challenge = randomBytes(32).toString('base64url'),
  ): Promise<{ code: string; challenge: string }> {
    const code = String(randomInt(1e6)).padStart(6, '0');
    const fresh = {
      code_hash: hash(this.keys[0], slot, code),
      challenge_hash: sha256(challenge),
      context: JSON.stringify(context),
      tries: 0,
      expires_at: this.clock.now() + CODE_LIFETIME,
    };
    await tx
      .insertInto('mailed_codes')
      .values({ ...keyOf(slot), ...fresh })
      .onConflict((conflict) => conflict.columns(['user_id', 'purpose', 'binding']).doUpdateSet(fresh))
      .execute();
    return { code, challenge };
  }

  slotOf(db: Db, purpose: CodePurpose, challenge: string) {
    return db
      .selectFrom('mailed_codes')
      .select(['user_id as userId', 'binding', 'context', 'tries', 'expires_at as expiresAt'])
      .where((where) => where.and({ purpose, challenge_hash: sha256(challenge) }))
      .executeTakeFirst();
  }

  /** Uses up a try, and gives the context if the code is right. The code stays good until `spend`. */
  async check(tx: Db, slot: CodeSlot, code: string): Promise<unknown> {
    const row = await tx
      .updateTable('mailed_codes')
      .set((column) => ({ tries: column('tries', '+', 1) }))
      .where((where) => where.and(keyOf(slot)))
      .where('tries', '<', MAX_CODE_TRIES)
      .where('expires_at', '>', this.clock.now())
      .returning(['code_hash', 'context', 'tries'])
      .executeTakeFirst();
    if (!row || !this.hashesOf(slot, code).includes(row.code_hash)) return undefined;
    // Whoever is told that the code is right needs one more try to use it.
    if (row.tries === MAX_CODE_TRIES) {
      await tx
        .updateTable('mailed_codes')
        .set({ tries: MAX_CODE_TRIES - 1 })
        .where((where) => where.and(keyOf(slot)))
        .execute();
    }
    return JSON.parse(row.context);
  }

  /** For a code that has passed `check`. False if it has been used or replaced since. */
  async spend(tx: Db, slot: CodeSlot, code: string): Promise<boolean> {
    const { numDeletedRows } = await tx
      .deleteFrom('mailed_codes')
      .where((where) => where.and(keyOf(slot)))
      .where('code_hash', 'in', this.hashesOf(slot, code))
      .executeTakeFirst();
    return numDeletedRows > 0;
  }

  /** For a code that could not be mailed. */
  async expire(tx: Db, slot: CodeSlot, code: string): Promise<void> {
    await tx
      .updateTable('mailed_codes')
      .set({ expires_at: this.clock.now() })
      .where((where) => where.and(keyOf(slot)))
      .where('code_hash', 'in', this.hashesOf(slot, code))
      .execute();
  }

  private hashesOf(slot: CodeSlot, code: string): string[] {
    return this.keys.map((key) => hash(key, slot, code));
  }
}

/** The address is part of it, so that a code dies when the address that it went to is changed. */
function hash({ bytes }: DerivedKey, slot: CodeSlot, code: string): string {
  const text = JSON.stringify([keyOf(slot), slot.account.email, code]);
  return `$code1$${createHmac('sha256', bytes).update(text).digest('base64url')}`;
}
