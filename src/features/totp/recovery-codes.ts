import { randomInt } from 'node:crypto';
import { sha256 } from '../../base/digest.js';
import type { Db } from '../../storage/sql/tables.js';

declare module '../../storage/sql/tables.js' {
  interface Tables {
    recovery_codes: { user_id: string; code_hash: string };
  }
}

const COUNT = 10;
/** With no two characters that look alike. Twenty-four of them hold 118 bits, too many to find from a hash. */
const ALPHABET = '23456789abcdefghjkmnpqrstuvwxyz';

/** It needs no key, so the codes outlive a lost `secret`. */
const hash = (userId: string, code: string) =>
  `$rec1$${sha256(`${userId} ${code.replaceAll('-', '').toLowerCase()}`)}`;

const group = () => Array.from({ length: 4 }, () => ALPHABET.charAt(randomInt(ALPHABET.length))).join('');

export async function replaceRecoveryCodes(tx: Db, userId: string): Promise<string[]> {
  const codes = Array.from({ length: COUNT }, () => Array.from({ length: 6 }, group).join('-'));
  await removeRecoveryCodes(tx, userId);
  await tx
    .insertInto('recovery_codes')
    .values(codes.map((code) => ({ user_id: userId, code_hash: hash(userId, code) })))
    .execute();
  return codes;
}

export async function spendRecoveryCode(tx: Db, userId: string, code: string): Promise<boolean> {
  const { numDeletedRows } = await tx
    .deleteFrom('recovery_codes')
    .where((where) => where.and({ user_id: userId, code_hash: hash(userId, code) }))
    .executeTakeFirst();
  return numDeletedRows > 0;
}

export async function countRecoveryCodes(db: Db, userId: string): Promise<number> {
  return (await db.selectFrom('recovery_codes').select('user_id').where('user_id', '=', userId).execute())
    .length;
}

export async function removeRecoveryCodes(tx: Db, userId: string): Promise<void> {
  await tx.deleteFrom('recovery_codes').where('user_id', '=', userId).execute();
}
