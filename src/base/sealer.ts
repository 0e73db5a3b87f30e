import { decryptJwe, encryptJwe } from './jwt.js';
import type { KeySet } from './keys.js';

/** Encrypts values as JWEs that only the gateway can read or make. */
export class Sealer {
  constructor(private readonly keys: KeySet) {}

  /** The id of the key that seals, and then the ids of the earlier keys that still open. */
  get keyIds(): [string, ...string[]] {
    const [current, ...earlier] = this.keys;
    return [current.id, ...earlier.map(({ id }) => id)];
  }

  async seal(value: unknown): Promise<string> {
    return encryptJwe(JSON.stringify(value), this.keys[0]);
  }

  /** Returns undefined unless the value was sealed with one of the keys. */
  async open(sealed: string): Promise<unknown> {
    const json = await decryptJwe(sealed, this.keys);
    return json === undefined ? undefined : JSON.parse(json);
  }
}
