import { checkCookies } from './checks/cookies.js';
import { checkExposure, checkSignIn, checkStores } from './checks/deployment.js';
import { checkDialects } from './checks/dialects.js';
import { checkFiles } from './checks/files.js';
import { checkIdentityHeaders } from './checks/identity-headers.js';
import { checkOverlaps } from './checks/overlaps.js';
import { checkIssuers, checkLogo } from './checks/pages.js';
import { checkRights } from './checks/rights.js';
import { checkRoutes } from './checks/routes.js';
import type { Config } from './config.js';
import { ConfigError } from './problems.js';
import { readSettings } from './read-settings.js';
import { resolveConfig } from './resolve.js';
import type { Settings } from './schema.js';
import { gather, type ConfigSource } from './sources/gather.js';

export { ConfigError, type ConfigProblem } from './problems.js';
export type { ConfigSource };

export interface LoadedConfig {
  config: Config;
  /** One line each, ready to print. */
  warnings: string[];
  /** The absolute path of the file that was read, if any. */
  file?: string;
}

const CHECKS = [
  checkRoutes,
  checkOverlaps,
  checkDialects,
  checkRights,
  checkIdentityHeaders,
  checkCookies,
  checkStores,
  checkExposure,
  checkSignIn,
  checkFiles,
  checkLogo,
  checkIssuers,
];

/** Reads and checks the configuration. Throws a ConfigError that tells every problem at once. */
export function loadConfig(source: ConfigSource): LoadedConfig {
  const { values, rootKey, file, folder, findings } = gather(source);
  const draft = readSettings(values, findings);
  const context = { draft, findings, folder, rootKey, needsRoutes: source.needsRoutes ?? true };
  for (const check of CHECKS) check(context);

  const { problems, warnings } = findings;
  if (problems.length > 0) throw new ConfigError(problems);
  // With no problem found, no part of the draft is missing.
  return { config: resolveConfig(draft as Settings, folder, rootKey?.value), warnings, file };
}
