// Two dialects document environment variables of their own, which are read only while that dialect is on.
import { resolve } from 'node:path';
import type { Findings } from '../config/findings.js';
import { lookUp, type Environment, type Variable } from '../config/sources/environment.js';
import { isMapping } from '../config/values/basic.js';

type Values = Record<string, unknown>;

const CONSOLE_LIFETIMES = {
  JWT_ACCESS_TOKEN_EXPIRES_MINUTES: ['accessTtl', 'm', 'minutes'],
  JWT_REFRESH_TOKEN_EXPIRES_DAYS: ['maxAge', 'd', 'days'],
  ADMIN_SESSION_IDLE_TIMEOUT_MINUTES: ['idleTimeout', 'm', 'minutes'],
} as const;

const writtenDialects = (values: unknown): Values =>
  isMapping(values) && isMapping(values.dialects) ? values.dialects : {};

export function dialectVariableNames(values: unknown): string[] {
  const { console, dashboard } = writtenDialects(values);
  return [
    ...(console ? Object.keys(CONSOLE_LIFETIMES) : []),
    ...(dashboard ? ['ZIRI_ROOT_KEY', 'CONFIG_DIR'] : []),
  ];
}

/** Like every variable, these override the file. A value of the wrong kind in the file is left for the schema to report. */
export function withDialectVariables(values: Values, environment: Environment, findings: Findings): Values {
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

export function dashboardRootKey(values: unknown, environment: Environment): Variable | undefined {
  const key = writtenDialects(values).dashboard ? lookUp(environment, 'ZIRI_ROOT_KEY') : undefined;
  return key && { ...key, value: key.value.trim() };
}
