import { toIsoDate } from '../../base/clock.js';
import type { Keyring, MissingSecret } from '../../base/keys.js';
import type { Db } from '../../storage/sql/tables.js';

/** A secret that is not configured, though authenticator-app keys in the database are encrypted with it. */
interface MissingSecretUsage {
  /** Identifies the secret without revealing it. */
  secretId: string;
  users: number;
  /** When the newest of those apps was set up. */
  lastEnrolledAt: number;
}

export async function findMissingSecrets(db: Db, keyring: Keyring): Promise<MissingSecret[]> {
  const uses = await db
    .selectFrom('totp_secrets')
    .select(({ fn }) => [
      'key_id as secretId',
      fn.countAll<number>().as('users'),
      fn.max('created_at').as('lastEnrolledAt'),
    ])
    .where('key_id', 'not in', keyring.secretIds())
    .where('last_step', 'is not', null)
    .groupBy('key_id')
    .execute();
  return uses.map((use) => ({ fields: use, message: describeMissing(use) }));
}

function describeMissing({ secretId, users, lastEnrolledAt }: MissingSecretUsage): string {
  return (
    `The secret with the id ${secretId} is missing, so the authenticator codes of ${users} ` +
    `${users === 1 ? 'user' : 'users'} are refused. It was in use on or after ${toIsoDate(lastEnrolledAt).slice(0, 10)}. ` +
    'List it after the current one, as in `secret: [CURRENT, OLD]`'
  );
}
