import { resolve } from 'node:path';
import { z } from 'zod';
import { canonicalPath, isWithin } from '../base/url-path.js';
import type { CheckContext } from '../config/checks/check.js';
import type { FeatureSettings } from '../config/feature-settings.js';
import type { Settings } from '../config/schema.js';
import { choice, duration, filePath, matching } from '../config/values/basic.js';
import { mapping } from '../config/values/containers.js';
import { authPath } from '../config/values/http.js';
import { mailAddress, roleName } from '../config/values/names.js';
import { dashboardRootKey, dialectVariableNames, withDialectVariables } from './variables.js';

/** A lifetime that is left out is the one that the dialect documents, or else the one in the gateway's `session`. */
const session = mapping({
  accessTtl: duration('1s').optional(),
  idleTimeout: duration('1s').optional(),
  maxAge: duration('1s').optional(),
  reuseGrace: duration('0s').optional(),
}).prefault({});

const dialect = <Shape extends z.ZodRawShape>(path: string, shape: Shape) =>
  mapping({ path: authPath.prefault(path), session, ...shape }).optional();

const roles = (role: string) => z.array(roleName).prefault([role]);

const schema = mapping({
  console: dialect('/api/v1/auth', {
    rootEmail: mailAddress.prefault('root@localhost'),
    exportPrefix: matching(
      'the start of a file name, in letters, digits, - and _',
      /^[\w-]{1,100}$/,
    ).prefault('rapi-turbo-auditoria'),
    customerRole: roleName.prefault('customer'),
  }),
  agency: dialect('/api/v1/auth', {
    loginRoles: mapping({
      agency: roles('Agency'),
      admin: roles('Admin'),
      manager: roles('Manager'),
      customer: roles('Customer'),
    }).prefault({}),
    deviceCheck: choice('every-login', 'customer-login').prefault('every-login'),
  }),
  dashboard: dialect('/api/auth', { mePath: authPath.prefault('/api/me'), configDir: filePath.optional() }),
  device: dialect('/api/v1/auth', {}),
  pos: dialect('/auth', { adminRoles: roles('Admin') }),
}).prefault({});

type DialectConfigs = z.output<typeof schema>;

export type DialectConfig<Name extends keyof DialectConfigs = keyof DialectConfigs> = NonNullable<
  DialectConfigs[Name]
>;

declare module '../config/schema.js' {
  interface FeatureKeys {
    dialects: typeof schema;
  }
}

export const settings: FeatureSettings = {
  key: 'dialects',
  schema,
  checks: [{ after: 'overlaps', run: checkPaths }],
  selfServiceRoles: ({ dialects }) => [
    { role: dialects?.console?.customerRole, at: ['dialects', 'console', 'customerRole'] },
  ],
  variables: { names: dialectVariableNames, apply: withDialectVariables, rootKey: dashboardRootKey },
  resolvePaths,
};

/** Each path has one owner: the gateway's own API, or one dialect. */
function checkPaths({ draft: { dialects = {}, authPath }, findings }: CheckContext): void {
  const owners = new Map<string, string>();
  const claim = (name: string, key: string, path: string | undefined) => {
    if (path === undefined) return;
    const at = ['dialects', name, key];
    const other = owners.get(canonicalPath(path));
    if (authPath !== undefined && isWithin(canonicalPath(path), canonicalPath(authPath))) {
      const fix = `give ${name} another \`${key}\`, or move the gateway's own API, as with \`authPath: /gatehouse\``;
      findings.error(at, `the dialect ${name} at ${path} clashes with authPath (${authPath})`, fix);
    } else if (other !== undefined) {
      const fix = `give one of them another \`path\`, as with \`${name}: { path: /${name}/auth }\``;
      findings.error(at, `the dialects ${other} and ${name} are both at ${path}`, fix);
    }
    owners.set(canonicalPath(path), name);
  };
  for (const [name, dialect] of Object.entries(dialects)) claim(name, 'path', dialect.path);
  claim('dashboard', 'mePath', dialects.dashboard?.mePath);
}

function resolvePaths(parsed: Settings, folder: string): Settings {
  const { dashboard } = parsed.dialects;
  if (!dashboard) return parsed;
  const configDir = dashboard.configDir && resolve(folder, dashboard.configDir);
  return { ...parsed, dialects: { ...parsed.dialects, dashboard: { ...dashboard, configDir } } };
}
