// Short-lived rows that the nodes of a fleet share about forms. Each is found and sealed by a secret that only the
// browser has, so a copy of the database does not reveal a new credential that one holds.
import type { ExpressionOrFactory, SqlBool } from 'kysely';
import { MINUTE } from '../../base/clock.js';
import { sha256 } from '../../base/digest.js';
import { Sealer } from '../../base/sealer.js';
import type { Db, Tables } from '../../storage/sql/tables.js';

/** As long as the longest step of a sign-in. */
export const FORM_RECORD_LIFETIME = 15 * MINUTE;

export interface FormRecordKey {
  kind: 'submission' | 'page';
  secret: string;
}

export interface FormRecord extends FormRecordKey {
  /** Whose quota the record counts against. See record-quotas.ts. */
  owner: string;
  value: string;
  expiresAt: number;
}

/** The prefix includes the version of the format. */
const idPrefix = (kind: FormRecordKey['kind']) => `${kind}/1:`;
const recordId = ({ kind, secret }: FormRecordKey) => idPrefix(kind) + sha256(`id ${secret}`);

export function createRecordSealer({ kind, secret }: FormRecordKey): Sealer {
  return new Sealer([{ id: kind, bytes: Buffer.from(sha256(`key ${secret}`), 'base64url') }]);
}

/** Returns false if a record with that key exists, expired or not. */
export async function insertFormRecord(tx: Db, record: FormRecord): Promise<boolean> {
  const { owner, value, expiresAt } = record;
  const added = await tx
    .insertInto('form_states')
    .values({ id: recordId(record), owner, value, expires_at: Math.ceil(expiresAt) })
    .onConflict((conflict) => conflict.doNothing())
    .returning('id')
    .executeTakeFirst();
  return added !== undefined;
}

export function findFormRecord(db: Db, key: FormRecordKey) {
  return db
    .selectFrom('form_states')
    .select(['owner', 'value', 'expires_at as expiresAt'])
    .where('id', '=', recordId(key))
    .executeTakeFirst();
}

export async function updateFormRecord(tx: Db, key: FormRecordKey, value: string): Promise<void> {
  await tx.updateTable('form_states').set({ value }).where('id', '=', recordId(key)).execute();
}

/** Sets the value of each of the owner's submissions, except those that have the value `unless`. */
export async function overwriteSubmissions(tx: Db, owner: string, value: string, unless: string) {
  await tx
    .updateTable('form_states')
    .set({ value })
    .where('owner', '=', owner)
    .where('id', 'like', `${idPrefix('submission')}%`)
    .where('value', 'not in', [value, unless])
    .execute();
}

/** Returns true only to the caller that deleted the record. */
export async function deleteFormRecord(tx: Db, key: FormRecordKey): Promise<boolean> {
  const { numDeletedRows } = await tx
    .deleteFrom('form_states')
    .where('id', '=', recordId(key))
    .executeTakeFirst();
  return numDeletedRows > 0;
}

export const countFormRecords = (db: Db, owner: string, now: number) =>
  countUnexpired(db, now, (eb) => eb('owner', '=', owner));

/** Counts the records whose owner has the prefix, together with those that have no owner. */
export const countFormRecordsByPrefix = (db: Db, prefix: string, now: number) =>
  countUnexpired(db, now, (eb) => eb('owner', 'like', `${prefix}%`).or('owner', '=', ''));

async function countUnexpired(
  db: Db,
  now: number,
  filter: ExpressionOrFactory<Tables, 'form_states', SqlBool>,
): Promise<number> {
  const { total } = await db
    .selectFrom('form_states')
    .select(db.fn.countAll<number>().as('total'))
    .where(filter)
    .where('expires_at', '>', now)
    .executeTakeFirstOrThrow();
  return total;
}
