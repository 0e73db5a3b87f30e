import type { Db } from '../database/tables.js';
import { passkeysOf, removePasskeys } from './passkey-table.js';
import { removeRecoveryCodes } from './recovery-codes.js';
import { hasTotp, removeTotp } from './totp.js';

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
