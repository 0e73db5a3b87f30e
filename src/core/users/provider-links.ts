// An account made through single sign-on is tied to the provider's issuer and subject, and to nothing else.
import type { Account } from './account.js';
import type { Db } from '../../storage/sql/tables.js';

export interface Subject {
  issuer: string;
  subject: string;
}

export async function findLinkedUserId(db: Db, { issuer, subject }: Subject): Promise<string | undefined> {
  const link = await db
    .selectFrom('provider_links')
    .select('user_id')
    .where((where) => where.and({ issuer, subject }))
    .executeTakeFirst();
  return link?.user_id;
}

export async function linkUser(tx: Db, { issuer, subject }: Subject, account: Account): Promise<void> {
  await tx
    .insertInto('provider_links')
    .values({ issuer, subject, user_id: account.id, created_at: account.createdAt })
    .execute();
}

export async function unlinkUser(tx: Db, userId: string): Promise<void> {
  await tx.deleteFrom('provider_links').where('user_id', '=', userId).execute();
}

/** A link is made only together with its account, so a linked account was created by a provider. */
export async function hasProviderLink(db: Db, userId: string): Promise<boolean> {
  const link = await db
    .selectFrom('provider_links')
    .select('issuer')
    .where('user_id', '=', userId)
    .executeTakeFirst();
  return link !== undefined;
}

/** Such a user must not get a way in that would outlast being removed at the provider. */
export async function signsInOnlyAtProvider(db: Db, account: Account): Promise<boolean> {
  return account.passwordHash === null && hasProviderLink(db, account.id);
}
