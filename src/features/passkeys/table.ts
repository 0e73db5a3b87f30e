import type { Db } from '../../storage/sql/tables.js';

declare module '../../storage/sql/tables.js' {
  interface Tables {
    passkeys: Passkey;
  }
}

export interface Passkey {
  /** The credential's id in base64url. `public_key` is its COSE key, also in base64url. */
  id: string;
  user_id: string;
  name: string;
  rp_id: string;
  public_key: string;
  counter: number;
  transports: string;
  created_at: number;
  last_used_at: number | null;
}

export function findPasskey(db: Db, id: string): Promise<Passkey | undefined> {
  return db.selectFrom('passkeys').selectAll().where('id', '=', id).executeTakeFirst();
}

export function findUserPasskeys(db: Db, userId: string): Promise<Passkey[]> {
  return db
    .selectFrom('passkeys')
    .selectAll()
    .where('user_id', '=', userId)
    .orderBy('created_at')
    .orderBy('id')
    .execute();
}

export async function insertPasskey(tx: Db, passkey: Passkey): Promise<void> {
  await tx.insertInto('passkeys').values(passkey).execute();
}

export async function updatePasskey(tx: Db, id: string, changes: Partial<Passkey>): Promise<void> {
  await tx.updateTable('passkeys').set(changes).where('id', '=', id).execute();
}

/** Removes one of the user's passkeys, or all of them if `id` is omitted. */
export async function removePasskeys(tx: Db, userId: string, id?: string): Promise<void> {
  await tx
    .deleteFrom('passkeys')
    .where((where) => where.and({ user_id: userId, id }))
    .execute();
}
