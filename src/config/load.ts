import { checkCookies } from './checks/cookies.js';
import { checkExposure, checkSignIn, checkStores } from './checks/deployment.js';
import { checkDialects } from './checks/dialects.js';
import { checkFiles } from './checks/files.js';
import { checkIdentityHeaders } from './checks/identity-headers.js';
import { checkOverlaps } from './checks/overlaps.js';
import { checkIssuers, checkLogo } from './checks/pages.js';
import { checkRights } from './checks/rights.js';
import { checkRoleGrants } from './checks/role-grants.js';
import { checkRoutes } from './checks/routes.js';
import type { Config } from './config.js';
import type { CheckContext } from './checks/check.js';
import { ConfigError } from './problems.js';
import { readSettings } from './read-settings.js';
import { resolveConfig } from './resolve.js';
import type { Draft, Settings } from './schema.js';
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
  checkRoleGrants,
  checkIdentityHeaders,
  checkCookies,
  checkStores,
  checkExposure,
  checkSignIn,
  checkFiles,
  checkLogo,
  checkIssuers,
];

/** What a reload replaces. Every other setting keeps its value until a restart. */
export const reloadable = <Settings extends Config | Draft>({
  routes,
  upstreams,
  roles,
  permissions,
}: Settings) =>
  ({ routes, upstreams, roles, permissions }) as Pick<
    Settings,
    'routes' | 'upstreams' | 'roles' | 'permissions'
  >;

/**
 * Reads and checks the configuration. Throws a ConfigError that tells every problem at once. For a reload, pass
 * the `running` config: what is read must then also fit the settings that stay as they are.
 */
export function loadConfig(source: ConfigSource, running?: Config): LoadedConfig {
  const { values, rootKey, file, folder, findings } = gather(source);
  const draft = readSettings(values, findings);
  const context = { draft, findings, folder, rootKey, needsRoutes: source.needsRoutes ?? true };
  for (const check of CHECKS) check(context);
  if (findings.problems.length > 0) throw new ConfigError(findings.problems);
  if (running) checkBesideRunning(context, running);

  // With no problem found, no part of the draft is missing.
  const config = { ...resolveConfig(draft as Settings, folder, rootKey?.value), file };
  return { config, warnings: [...new Set(findings.warnings)], file };
}

function checkBesideRunning(context: CheckContext, running: Config): void {
  const draft: Draft = { ...running, root: running.root !== false, ...reloadable(context.draft) };
  for (const check of CHECKS) check({ ...context, draft });
  const problems = context.findings.problems.map((problem) => ({
    ...problem,
    cause: `${problem.cause} (a reload changes only routes, upstreams, roles and permissions, and the rest still runs as it was)`,
    fix: 'restart the gateway to apply the whole change',
  }));
  if (problems.length > 0) throw new ConfigError(problems);
}
