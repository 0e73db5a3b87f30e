import type { Db } from '../../storage/sql/tables.js';
import { passkeysOf, removePasskeys } from '../../features/passkeys/table.js';
import { removeRecoveryCodes } from '../../features/totp/recovery-codes.js';
import { hasTotp, removeTotp } from '../../features/totp/secrets.js';

export type FactorKind = 'totp' | 'passkey';

/** A user with any of these is never let in on a password alone. */
export async function factorsOf(db: Db, userId: string): Promise<FactorKind[]> {
  const factors: FactorKind[] = (await hasTotp(db, userId)) ? ['totp'] : [];
  return (await passkeysOf(db, userId)).length > 0 ? [...factors, 'passkey'] : factors;
}

export async function removeFactors(tx: Db, userId: string): Promise<void> {
  await removeTotp(tx, userId);
  await removeRecoveryCodes(tx, userId);
  await removePasskeys(tx, userId);
}
