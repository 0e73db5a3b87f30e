// Short-lived rows that the nodes of a fleet share about forms.
//
// They are rows of `mailed_codes` that belong to root, under purposes that no code has. That needs no new schema
// version, so nodes of the previous release can still start, and like codes they are swept and left out of backups.
import { ROOT_ID } from '../accounts/account.js';
import type { Db } from '../database/tables.js';

const KINDS = ['submission', 'page'] as const;

export interface FormRecordKey {
  kind: (typeof KINDS)[number];
  id: string;
}

export interface FormRecord extends FormRecordKey {
  /** A session's id, or empty for a visitor who is signed out. */
  owner: string;
  value: string;
  expiresAt: number;
}

const purposeOf = (kind: FormRecordKey['kind'], owner: string) => `form-${kind}:${owner}`;
const uniqueKeyOf = ({ kind, id }: FormRecordKey) => `form-${kind}:${id}`;

/** False if there is one with that id already, expired or not. */
export async function insertFormRecord(tx: Db, record: FormRecord): Promise<boolean> {
  const added = await tx
    .insertInto('mailed_codes')
    .values({
      user_id: ROOT_ID,
      purpose: purposeOf(record.kind, record.owner),
      binding: record.id,
      challenge_hash: uniqueKeyOf(record),
      context: record.value,
      expires_at: Math.ceil(record.expiresAt),
      code_hash: '',
      tries: 0,
    })
    .onConflict((conflict) => conflict.doNothing())
    .returning('binding')
    .executeTakeFirst();
  return added !== undefined;
}

export function findFormRecord(db: Db, key: FormRecordKey) {
  return db
    .selectFrom('mailed_codes')
    .select(['context as value', 'expires_at as expiresAt'])
    .where('challenge_hash', '=', uniqueKeyOf(key))
    .executeTakeFirst();
}

export async function updateFormRecord(tx: Db, key: FormRecordKey, value: string): Promise<void> {
  await tx
    .updateTable('mailed_codes')
    .set({ context: value })
    .where('challenge_hash', '=', uniqueKeyOf(key))
    .execute();
}

/** Gives the value to each of the owner's submissions, but for those that have the value `unless`. */
export async function overwriteSubmissions(tx: Db, owner: string, value: string, unless: string) {
  await tx
    .updateTable('mailed_codes')
    .set({ context: value })
    .where((where) => where.and({ user_id: ROOT_ID, purpose: purposeOf('submission', owner) }))
    .where('context', 'not in', [value, unless])
    .execute();
}

/** True for the first caller alone. */
export async function deleteFormRecord(tx: Db, key: FormRecordKey): Promise<boolean> {
  const { numDeletedRows } = await tx
    .deleteFrom('mailed_codes')
    .where('challenge_hash', '=', uniqueKeyOf(key))
    .executeTakeFirst();
  return numDeletedRows > 0;
}

export async function countFormRecords(db: Db, owner: string, now: number): Promise<number> {
  const purposes = KINDS.map((kind) => purposeOf(kind, owner));
  const { total } = await db
    .selectFrom('mailed_codes')
    .select(db.fn.countAll<number>().as('total'))
    .where('user_id', '=', ROOT_ID)
    .where('purpose', 'in', purposes)
    .where('expires_at', '>', now)
    .executeTakeFirstOrThrow();
  return total;
}
