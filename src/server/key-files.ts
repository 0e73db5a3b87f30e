import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { keepKeyFile, prepareDataDir } from '../base/data-dir.js';
import { Keyring } from '../base/keys.js';
import type { Config } from '../config/config.js';

const defaultRootKeyFile = ({ dataDir }: Config) => join(dataDir, 'root-key');

/** The dashboard dialect documents a file of its own. */
export function rootKeyFile(config: Config): string {
  const { dashboard } = config.dialects;
  return dashboard
    ? join(dashboard.configDir ?? config.dataDir, '.ziri-root-key')
    : defaultRootKeyFile(config);
}

/** A key in the environment overrides the file, and is saved if there is no file yet. */
export function readRootKey(config: Config): string | undefined {
  if (config.root === false) return undefined;
  const [file, usual] = [rootKeyFile(config), defaultRootKeyFile(config)];
  if (!existsSync(dirname(file))) prepareDataDir(dirname(file));
  // Moving the file must not change the key.
  const saved = keepKeyFile(file, config.root.key ?? (existsSync(usual) ? keepKeyFile(usual) : undefined));
  return config.root.key ?? saved;
}

export function readKeyring(config: Config): Keyring {
  const [secret = keepKeyFile(join(config.dataDir, 'secret')), ...earlier] = config.secrets;
  return new Keyring([secret, ...earlier]);
}
