import { join } from 'node:path';
import { keepKeyFile } from '../base/data-dir.js';
import { Keyring } from '../base/keys.js';
import type { Config } from '../config/config.js';

export const rootKeyFile = (config: Config): string => join(config.dataDir, 'root-key');

/** The key in the environment wins, and is saved if there is no file yet. */
export function readRootKey(config: Config): string | undefined {
  if (config.root === false) return undefined;
  const saved = keepKeyFile(rootKeyFile(config), config.root.key);
  return config.root.key ?? saved;
}

export function readKeyring(config: Config): Keyring {
  const [secret = keepKeyFile(join(config.dataDir, 'secret')), ...earlier] = config.secrets;
  return new Keyring([secret, ...earlier]);
}
