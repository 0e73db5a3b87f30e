import { optionalStep } from '../../base/optional-step.js';
import type { Services } from '../services.js';
import { ROOT_ID, type Account } from '../users/account.js';
import { findAccount, updateAccount } from '../users/account-table.js';
import { lookUp } from '../users/find-account.js';
import type { Directory, PasswordOffer } from './directory.js';

type Dependencies = Pick<Services, 'config' | 'log' | 'database' | 'hasher' | 'rootKey'>;

const HASH_FIELDS = { password: 'passwordHash', pin: 'pinHash' } as const;

/** The users in the gateway's own database, with their passwords and PINs, and root with the root key. */
export function localDirectory(services: Dependencies): Directory {
  return {
    async lookUp(offer) {
      const { account, name } = await lookUp(services, offer.kinds, offer.identifier);
      async function checkSecret() {
        if (!(await matches(services, account, offer)) || !account) return undefined;
        await optionalStep(services.log, 'upgrade a password hash', upgradeHash(services, account, offer));
        return account;
      }
      return { account, name, checkSecret };
    },
  };
}

async function matches(
  services: Dependencies,
  account: Account | undefined,
  { method, secret }: PasswordOffer,
): Promise<boolean> {
  const isRoot = account?.id === ROOT_ID;
  if (isRoot && method === 'password' && services.rootKey?.matches(secret)) return true;
  return services.hasher.matches(secret, account && !isRoot ? account[HASH_FIELDS[method]] : null);
}

/** Signing in is the only time that the password is at hand to be hashed anew. */
async function upgradeHash(
  services: Dependencies,
  account: Account,
  { method, secret }: PasswordOffer,
): Promise<void> {
  const field = HASH_FIELDS[method];
  const stored = account[field];
  if (account.id === ROOT_ID || stored === null || !services.hasher.isOutdated(stored)) return;
  if (!checksAllOf(stored, secret)) return;
  const hash = await services.hasher.hash(secret);
  await services.database.write(async (tx) => {
    const current = await findAccount(tx, account.id);
    if (current?.[field] === stored) await updateAccount(tx, current, { [field]: hash });
  });
}

/**
 * Plain bcrypt, as imported, reads only 72 bytes, and repeats a shorter password with a NUL between. Text beyond
 * either may be mistyped, and hashing it anew would make the typo the password.
 */
function checksAllOf(stored: string, secret: string): boolean {
  const isPlainBcrypt = stored.startsWith('$2');
  return !isPlainBcrypt || (Buffer.byteLength(secret) < 72 && !secret.includes('\0'));
}
