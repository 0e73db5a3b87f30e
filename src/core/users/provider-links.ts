// An account created through single sign-on is linked to its provider only by the issuer and subject.
import type { Db } from '../../storage/sql/tables.js';
import type { Account } from './account.js';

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

/**
 * Whether the user has a provider link and no password. Such a user must not be given a credential that would still
 * work after the provider removes them.
 */
export async function signsInOnlyAtProvider(db: Db, account: Account): Promise<boolean> {
  return account.passwordHash === null && hasProviderLink(db, account.id);
}
