import type { Config } from '../config/config.js';
import { ConfigLoader, type ConfigSource, type LoadedConfig } from '../config/loader.js';
import { settings as dialectSettings } from '../dialects/settings.js';
import { settings as audit } from '../features/audit/settings.js';
import { settings as registration } from '../features/registration/settings.js';
import { settings as sso } from '../features/sso/settings.js';

const loader = new ConfigLoader([registration, audit, sso, dialectSettings]);

/** The schema of every key that a user may write. */
export const { schema } = loader;

/** Reads and checks the whole configuration. See `ConfigLoader.load`. */
export function loadConfig(source: ConfigSource, running?: Config): LoadedConfig {
  return loader.load(source, running);
}
