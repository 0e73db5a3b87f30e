import { resolve } from 'node:path';
import type { Findings } from '../findings.js';
import { flag as flagValue, isMapping } from '../values/basic.js';
import type { Environment, Variable } from './environment.js';
import { readVariable, type VariableName } from './variables.js';

type Values = Record<string, unknown>;

export interface Flags {
  upstream?: string;
  listen?: string;
}

const plain = ({ value }: Variable) => value;
const separated = ({ value }: Variable) => value.split(/[\s,]+/).filter(Boolean);
const flagOrAddress = ({ value }: Variable) =>
  flagValue.safeParse(value).success ? value : { listen: value };

/** The top-level keys that a variable can set, and how its text becomes their value. */
const OVERRIDES: Record<string, [VariableName, (variable: Variable) => unknown]> = {
  listen: ['GATEHOUSE_LISTEN', plain],
  publicUrl: ['GATEHOUSE_PUBLIC_URL', plain],
  dataDir: ['GATEHOUSE_DATA_DIR', ({ value, folder }) => resolve(folder, value)],
  secret: ['GATEHOUSE_SECRET', ({ value }) => (value.includes('\n') ? value.split(/\s*\n\s*/) : value)],
  redis: ['GATEHOUSE_REDIS', plain],
  database: ['GATEHOUSE_DATABASE', plain],
  trustedProxies: ['GATEHOUSE_TRUSTED_PROXIES', separated],
  forwardAuth: ['GATEHOUSE_FORWARD_AUTH', flagOrAddress],
  allowedOrigins: ['GATEHOUSE_ALLOWED_ORIGINS', separated],
};

const DEFAULT_UPSTREAM = 'app';

/** Lays flags and variables over the file's values. */
export class Overrides {
  readonly #given = new Map<string, Variable>();
  readonly #upstream?: Variable;

  constructor(
    flags: Flags,
    environment: Environment,
    private readonly findings: Findings,
  ) {
    const flag = (name: keyof Flags): Variable | undefined => {
      const value = flags[name];
      return value?.trim() ? { value, folder: '', origin: { source: `--${name}` } } : undefined;
    };
    for (const [key, [name]] of Object.entries(OVERRIDES)) {
      const given =
        (key === 'listen' ? flag(key) : undefined) ?? readVariable(environment, name, [key], findings);
      if (given) this.#given.set(key, given);
    }
    this.#upstream = flag('upstream') ?? readVariable(environment, 'GATEHOUSE_UPSTREAM', [], findings);
  }

  /** Returns the values without those that will be replaced, so that a `${NAME}` in one of them need not be set. */
  remaining(values: Values): Values {
    const rest = { ...values };
    for (const key of this.#given.keys()) {
      const { redis } = values;
      // The variable names the server. The prefix separates gateways' keys, and is kept.
      rest[key] = key === 'redis' && isMapping(redis) ? { ...redis, url: undefined } : undefined;
    }
    const name = this.#upstream && chooseUpstream(values);
    return name === undefined ? rest : withUpstreamUrl(rest, name, undefined);
  }

  apply(values: Values): Values {
    const result = { ...values };
    for (const [key, [, convert]] of Object.entries(OVERRIDES)) {
      const given = this.#given.get(key);
      const current = result[key];
      if (!given) {
        // As in the environment, empty means unset: `redis: ${REDIS_URL:-}`.
        if (current === '') result[key] = undefined;
        continue;
      }
      result[key] = isMapping(current) ? { ...current, url: convert(given) } : convert(given);
      this.findings.replaceOrigin(isMapping(current) ? [key, 'url'] : [key], given.origin);
    }
    return this.#upstream ? this.#applyUpstream(result, this.#upstream) : result;
  }

  #applyUpstream(values: Values, { value, origin }: Variable): Values {
    const name = chooseUpstream(values);
    if (name === undefined) {
      const fix = `drop it, or call the upstream that it stands for "${DEFAULT_UPSTREAM}"`;
      this.findings.error([], 'there is no telling which upstream or route this is meant for', fix, origin);
      return values;
    }
    this.findings.replaceOrigin(['upstreams', name, 'url'], origin);
    const routes = writtenRoutes(values)?.length === 0 ? [{ path: '/', upstream: name }] : values.routes;
    return { ...withUpstreamUrl(values, name, value), routes };
  }
}

function writtenRoutes(values: Values): unknown[] | undefined {
  const routes = values.routes ?? [];
  return Array.isArray(routes) ? routes : undefined;
}

/** Returns the upstream called `app`, else the only one, else a new `app` if there are no routes yet. */
function chooseUpstream(values: Values): string | undefined {
  const names = isMapping(values.upstreams) ? Object.keys(values.upstreams) : [];
  const routes = writtenRoutes(values) ?? [];
  const isRoutedTo = routes.some((route) => isMapping(route) && route.upstream === DEFAULT_UPSTREAM);
  if (isRoutedTo || names.includes(DEFAULT_UPSTREAM)) return DEFAULT_UPSTREAM;
  if (names.length === 1) return names[0];
  return names.length === 0 && routes.length === 0 ? DEFAULT_UPSTREAM : undefined;
}

/** A value of the wrong kind is left for the schema to report. */
function withUpstreamUrl(values: Values, name: string, url: string | undefined): Values {
  const upstreams = values.upstreams ?? {};
  if (!isMapping(upstreams)) return values;
  const upstream = upstreams[name] ?? {};
  if (!isMapping(upstream)) return values;
  return { ...values, upstreams: { ...upstreams, [name]: { ...upstream, url } } };
}
