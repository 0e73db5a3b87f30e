import type * as JweDecrypt from 'jose/jwe/compact/decrypt';
import type * as JweEncrypt from 'jose/jwe/compact/encrypt';
import type { KeySet } from './keys.js';
import { lazyModule } from './lazy-module.js';

const loadJweEncrypt = lazyModule<typeof JweEncrypt>('jose/jwe/compact/encrypt', import.meta);
const loadJweDecrypt = lazyModule<typeof JweDecrypt>('jose/jwe/compact/decrypt', import.meta);

const HEADER = { alg: 'dir', enc: 'A256GCM' };

/** Encrypts values as JWEs that only the gateway can read or make. */
export class Sealer {
  constructor(private readonly keys: KeySet) {}

  /** Of the key that seals, and then of the earlier ones that still open. */
  get keyIds(): [string, ...string[]] {
    const [current, ...earlier] = this.keys;
    return [current.id, ...earlier.map(({ id }) => id)];
  }

  async seal(value: unknown): Promise<string> {
    const { CompactEncrypt } = await loadJweEncrypt();
    const [{ id, bytes }] = this.keys;
    return new CompactEncrypt(Buffer.from(JSON.stringify(value)))
      .setProtectedHeader({ ...HEADER, kid: id })
      .encrypt(bytes);
  }

  /** Nothing unless it was sealed with one of the keys. */
  async open(sealed: string): Promise<unknown> {
    const { compactDecrypt } = await loadJweDecrypt();
    const options = { keyManagementAlgorithms: [HEADER.alg], contentEncryptionAlgorithms: [HEADER.enc] };
    for (const { bytes } of this.keys) {
      const opened = await compactDecrypt(sealed, bytes, options).catch(() => undefined);
      if (opened) return JSON.parse(Buffer.from(opened.plaintext).toString());
    }
    return undefined;
  }
}
