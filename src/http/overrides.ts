import { GatewayError } from '../base/errors.js';
import type { RouteConfig } from '../config/config.js';
import { splitAtPrefix, type RouteTable } from '../core/policy/route-table.js';
import type { Inbound } from './inbound.js';

// Any separator will do, as in `canonicalName`.
const OVERRIDE = /^x.(?:(http.method(?:.override)?|method.override)|(?:original|rewrite).url)$/;
/** In a parameter's name, PHP skips leading spaces, reads a dot as `_`, and stops at a NUL or a bracket. */
const METHOD_PARAMETER = /^ *[_.]method(?:$|[\0[])/;
/** Each pair of a method and a path costs a look-up, and no legitimate request has more. */
const MAX_PAIRS = 6;

/** Some upstreams act on a method or a path that the request names elsewhere. Returns an error unless that leads to the same route. */
export function checkOverrides(
  inbound: Inbound,
  route: RouteConfig,
  routes: RouteTable,
): GatewayError | undefined {
  let methods = methodsInQuery(inbound);
  let urls: string[] | undefined;
  for (const name in inbound.headers) {
    const override = name.startsWith('x') && OVERRIDE.exec(name);
    if (!override) continue;
    const value = String(inbound.headers[name]);
    // Node has joined a repeated header, of which an upstream may take any one.
    if (override[1]) methods = value.split(',').concat(methods ?? []);
    else urls = value.split(', ').concat(urls ?? []);
  }
  if (!methods && !urls) return undefined;

  // No prefix is stripped from a header, so the upstream takes its path for one below the prefix.
  const prefix = route.stripPrefix ? splitAtPrefix(route, inbound.path).prefix : '';
  const verbs = distinct(inbound.method, methods, methodsMeantBy);
  const paths = distinct(inbound.path, urls, (url) => pathsMeantBy(url).map((path) => prefix + path));
  const agree =
    verbs.length * paths.length <= MAX_PAIRS &&
    verbs.every((verb) => paths.every((path) => routes.match(inbound.hostname, verb, path) === route));
  if (agree) return undefined;
  return paths.length > 1
    ? new GatewayError('AMBIGUOUS_PATH', {
        message: 'X-Original-URL or X-Rewrite-URL leads to another route.',
      })
    : new GatewayError('BAD_REQUEST', {
        message: 'The method override leads to another route. Use the method itself.',
      });
}

export function hasOverrideHeader({ headers }: Inbound): boolean {
  return Object.keys(headers).some((name) => OVERRIDE.test(name));
}

function methodsInQuery({ method, target, path }: Inbound): string[] | undefined {
  if (method !== 'POST' || target.length === path.length) return undefined;
  let methods: string[] | undefined;
  // Some servers end a parameter at a semicolon too.
  for (const [name, value] of new URLSearchParams(target.slice(path.length).replaceAll(';', '&'))) {
    if (METHOD_PARAMETER.test(name)) (methods ??= []).push(value);
  }
  return methods;
}

function distinct(own: string, others: string[] | undefined, read: (text: string) => string[]): string[] {
  const given = (others ?? []).map((text) => text.trim()).filter((text) => text !== '');
  return [...new Set([own, ...given.flatMap(read)])];
}

/** `DELETE#x` is no route's method, but an upstream that stops at the `#` acts on `DELETE`. */
function methodsMeantBy(text: string): string[] {
  const whole = text.toUpperCase();
  return [whole, /[A-Z][A-Z-]*/.exec(whole)?.[0] ?? whole];
}

/** Returns the path as written, and as a URL parser reads one with a scheme, to which `http:admin` is `/admin`. */
function pathsMeantBy(url: string): string[] {
  const path = url.replace(/^[a-z][a-z\d+.-]*:\/\/[^/\\?#]*/i, '').replace(/[?#].*/s, '');
  const parsed = url.startsWith('/') ? undefined : URL.parse(url, 'http://host')?.pathname;
  return [path, parsed ?? path].map((each) => (each.startsWith('/') ? each : `/${each}`));
}
