import { resolve } from 'node:path';
import { z } from 'zod';
import { canonicalPath, isWithin } from '../base/url-path.js';
import type { CheckContext } from '../config/checks/check.js';
import type { FeatureSettings } from '../config/feature-settings.js';
import type { Findings } from '../config/findings.js';
import type { Settings } from '../config/schema.js';
import { lookUp, type Environment, type Variable } from '../config/sources/environment.js';
import { choice, duration, filePath, isMapping, matching } from '../config/values/basic.js';
import { mapping } from '../config/values/containers.js';
import { authPath } from '../config/values/http.js';
import { mailAddress, roleName } from '../config/values/names.js';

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
  // Two dialects document variables of their own, which are read only while that dialect is on.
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

type Values = Record<string, unknown>;

const CONSOLE_LIFETIMES = {
  JWT_ACCESS_TOKEN_EXPIRES_MINUTES: ['accessTtl', 'm', 'minutes'],
  JWT_REFRESH_TOKEN_EXPIRES_DAYS: ['maxAge', 'd', 'days'],
  ADMIN_SESSION_IDLE_TIMEOUT_MINUTES: ['idleTimeout', 'm', 'minutes'],
} as const;

const writtenDialects = (values: unknown): Values =>
  isMapping(values) && isMapping(values.dialects) ? values.dialects : {};

function dialectVariableNames(values: unknown): string[] {
  const { console, dashboard } = writtenDialects(values);
  return [
    ...(console ? Object.keys(CONSOLE_LIFETIMES) : []),
    ...(dashboard ? ['ZIRI_ROOT_KEY', 'CONFIG_DIR'] : []),
  ];
}

/** Like every variable, these override the file. A value of the wrong kind in the file is left for the schema to report. */
function withDialectVariables(values: Values, environment: Environment, findings: Findings): Values {
  if (!isMapping(values.dialects)) return values;
  const dialects = { ...values.dialects };
  const { console, dashboard } = dialects;
  if (isMapping(console) && isMapping(console.session ?? {})) {
    dialects.console = {
      ...console,
      session: { ...(console.session as Values), ...consoleLifetimes(environment, findings) },
    };
  }
  const folder = lookUp(environment, 'CONFIG_DIR');
  if (isMapping(dashboard) && folder)
    dialects.dashboard = { ...dashboard, configDir: resolve(folder.folder, folder.value.trim()) };
  return { ...values, dialects };
}

function consoleLifetimes(environment: Environment, findings: Findings): Values {
  const session: Values = {};
  for (const [name, [key, unit, unitName]] of Object.entries(CONSOLE_LIFETIMES)) {
    const given = lookUp(environment, name);
    if (!given) continue;
    const at = ['dialects', 'console', 'session', key];
    findings.replaceOrigin(at, given.origin);
    if (/^\d+(\.\d+)?$/.test(given.value.trim())) session[key] = given.value.trim() + unit;
    else findings.reject(at, 'this is not a number', `write a number of ${unitName}, with no unit`);
  }
  return session;
}

function dashboardRootKey(values: unknown, environment: Environment): Variable | undefined {
  const key = writtenDialects(values).dashboard ? lookUp(environment, 'ZIRI_ROOT_KEY') : undefined;
  return key && { ...key, value: key.value.trim() };
}
