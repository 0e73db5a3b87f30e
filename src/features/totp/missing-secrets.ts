import type { Keyring } from '../../base/keys.js';
import type { Db } from '../../storage/sql/tables.js';

/** A secret that is not configured, though authenticator-app keys in the database are encrypted with it. */
export interface MissingSecret {
  /** Names it without giving it away. */
  secretId: string;
  users: number;
  /** When the newest of those apps was set up. */
  lastEnrolledAt: number;
}

/** The `secretId` of each configured secret, in order. */
export const secretIdsOf = (keyring: Keyring): string[] => keyring.derive('totp').map(({ id }) => id);

export function findMissingSecrets(db: Db, keyring: Keyring): Promise<MissingSecret[]> {
  return db
    .selectFrom('totp_secrets')
    .select(({ fn }) => [
      'key_id as secretId',
      fn.countAll<number>().as('users'),
      fn.max('created_at').as('lastEnrolledAt'),
    ])
    .where('key_id', 'not in', secretIdsOf(keyring))
    .where('last_step', 'is not', null)
    .groupBy('key_id')
    .execute();
}
