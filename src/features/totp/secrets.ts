import type * as Otpauth from 'otpauth';
import type { Clock } from '../../base/clock.js';
import type { Keyring } from '../../base/keys.js';
import { lazyModule } from '../../base/lazy-module.js';
import { Sealer } from '../../base/sealer.js';
import type { Services } from '../../core/services.js';
import type { Db } from '../../storage/sql/tables.js';

declare module '../../storage/sql/tables.js' {
  interface Tables {
    totp_secrets: TotpRow;
  }
}

interface TotpRow {
  user_id: string;
  /** Encrypted, with the key that `key_id` names. */
  secret: string;
  key_id: string;
  /** The time step of the last code that was accepted. Until a first one is, the secret is no factor. */
  last_step: number | null;
  created_at: number;
}

const loadOtpauth = lazyModule<typeof Otpauth>('otpauth', import.meta);

/** The user is sealed with it, so that a secret copied into another row is of no use there. */
interface Sealed {
  v: 1;
  userId: string;
  secret: string;
  /** While it waits for its first code: the secrets that were waiting before it, one of which may have been scanned. */
  earlier?: string[];
}

const RESEAL_BATCH = 200;
const MAX_EARLIER_SECRETS = 2;

/** Authenticator apps (RFC 6238), with the defaults that all of them know: SHA-1, 6 digits, 30 s. */
export class TotpSecrets {
  private readonly sealer: Sealer;

  constructor(
    keyring: Keyring,
    private readonly clock: Clock,
  ) {
    this.sealer = new Sealer(keyring.derive('totp'));
  }

  /**
   * Replaces the user's secret with one that is no factor until a first code is accepted. Gives it in base32.
   * With `keepWaiting`, the first code may also come from the secret that was waiting until now.
   */
  async begin(tx: Db, userId: string, { keepWaiting = false } = {}): Promise<string> {
    const { Secret } = await loadOtpauth();
    const secret = new Secret({ size: 20 }).base32;
    const waiting = keepWaiting ? await this.read(tx, userId) : undefined;
    const earlier = waiting && [waiting.secret, ...(waiting.earlier ?? [])].slice(0, MAX_EARLIER_SECRETS);
    await removeTotp(tx, userId);
    await tx
      .insertInto('totp_secrets')
      .values({
        user_id: userId,
        ...(await this.seal(userId, { secret, earlier })),
        last_step: null,
        created_at: this.clock.now(),
      })
      .execute();
    return secret;
  }

  /** The secret that is waiting for its first code, unless it was made before `since`. */
  async unconfirmed(db: Db, userId: string, since: number): Promise<string | undefined> {
    const stored = await this.read(db, userId);
    return stored?.lastStep === null && stored.createdAt >= since ? stored.secret : undefined;
  }

  /** Takes each code once, and none older than the last (RFC 6238 section 5.2). `first` confirms a new secret. */
  async accept(tx: Db, userId: string, code: string, { first = false } = {}): Promise<boolean> {
    const stored = await this.read(tx, userId);
    if (!stored || (stored.lastStep === null) !== first || !/^\d{6}$/.test(code)) return false;
    const { TOTP } = await loadOtpauth();
    const timestamp = this.clock.now();
    for (const secret of first ? [stored.secret, ...(stored.earlier ?? [])] : [stored.secret]) {
      const totp = new TOTP({ secret });
      const delta = totp.validate({ token: code, timestamp, window: 1 });
      const step = totp.counter({ timestamp }) + (delta ?? 0);
      if (delta === null || step <= (stored.lastStep ?? -1)) continue;
      const chosen = stored.earlier && (await this.seal(userId, { secret }));
      await tx
        .updateTable('totp_secrets')
        .set({ last_step: step, ...chosen })
        .where('user_id', '=', userId)
        .execute();
      return true;
    }
    return false;
  }

  /** Moves some secrets from an earlier key to the current one, so that the old `secret` can go. True if more are left. */
  async reseal(tx: Db): Promise<boolean> {
    const [, ...earlier] = this.sealer.keyIds;
    if (earlier.length === 0) return false;
    const rows = await tx
      .selectFrom('totp_secrets')
      .select('user_id')
      .where('key_id', 'in', earlier)
      .limit(RESEAL_BATCH)
      .execute();
    let moved = 0;
    for (const { user_id: userId } of rows) {
      const stored = await this.read(tx, userId);
      if (!stored) continue;
      await tx
        .updateTable('totp_secrets')
        .set(await this.seal(userId, stored))
        .where('user_id', '=', userId)
        .execute();
      moved++;
    }
    return moved === RESEAL_BATCH;
  }

  private async seal(userId: string, { secret, earlier }: Pick<Sealed, 'secret' | 'earlier'>) {
    return {
      secret: await this.sealer.seal({ v: 1, userId, secret, earlier } satisfies Sealed),
      key_id: this.sealer.keyIds[0],
    };
  }

  private async read(db: Db, userId: string) {
    const row = await db
      .selectFrom('totp_secrets')
      .selectAll()
      .where('user_id', '=', userId)
      .executeTakeFirst();
    const sealed = row && ((await this.sealer.open(row.secret)) as Sealed | undefined);
    return row && sealed?.userId === userId
      ? { secret: sealed.secret, earlier: sealed.earlier, lastStep: row.last_step, createdAt: row.created_at }
      : undefined;
  }
}

/** What an authenticator app reads from the QR code. */
export async function totpUri(secret: string, issuer: string, label: string): Promise<string> {
  const { TOTP } = await loadOtpauth();
  // A colon parts the two in the URI.
  return new TOTP({
    secret,
    issuer: issuer.replaceAll(':', ' '),
    label: label.replaceAll(':', ' '),
  }).toString();
}

/** A secret that can no longer be decrypted still counts: losing a key must not turn a factor off. */
export async function hasTotp(db: Db, userId: string): Promise<boolean> {
  const row = await db
    .selectFrom('totp_secrets')
    .select('last_step')
    .where('user_id', '=', userId)
    .executeTakeFirst();
  return typeof row?.last_step === 'number';
}

export async function removeTotp(tx: Db, userId: string): Promise<void> {
  await tx.deleteFrom('totp_secrets').where('user_id', '=', userId).execute();
}

export const totpSecrets = ({ keyring, clock }: Pick<Services, 'clock' | 'keyring'>): TotpSecrets =>
  new TotpSecrets(keyring, clock);
