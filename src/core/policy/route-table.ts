import { percentDecode } from '../../base/url-path.js';
import type { RouteConfig } from '../../config/config.js';
import { fold, readingsOf } from './path-readings.js';

interface Branch {
  /** The most specific first. */
  routes: RouteConfig[];
  children: Map<string, Branch>;
}

/** Routes by host, then by path segment, so that a look-up costs the same however many there are. */
class RouteTree {
  private readonly anyHost = newBranch();
  private readonly byHost = new Map<string, Branch>();

  constructor(routes: readonly RouteConfig[], spell: (path: string) => string) {
    const rank = (route: RouteConfig) => (route.exact ? 2 : 0) + (route.methods ? 1 : 0);
    for (const route of routes.toSorted((a, b) => rank(b) - rank(a))) {
      let branch = route.host === undefined ? this.anyHost : childOf(this.byHost, route.host);
      for (const segment of spell(route.path).split('/')) {
        if (segment !== '') branch = childOf(branch.children, segment);
      }
      branch.routes.push(route);
    }
  }

  find(hostname: string, method: string, path: string): RouteConfig | undefined {
    const ofHost = this.byHost.get(hostname);
    return (ofHost && deepest(ofHost, method, path)) ?? deepest(this.anyHost, method, path);
  }
}

/** No character of a folded path takes more bytes than this to write in a request. */
const MAX_BYTES_A_CHARACTER = 12;

export class RouteTable {
  private readonly asWritten: RouteTree;
  private readonly folded: RouteTree;
  /** How much of a path can bear on its route. */
  private readonly reach: number;

  constructor(routes: readonly RouteConfig[]) {
    const foldPath = (path: string) => fold(percentDecode(path));
    this.asWritten = new RouteTree(routes, percentDecode);
    this.folded = new RouteTree(routes, foldPath);
    const longest = routes.reduce((most, { path }) => Math.max(most, foldPath(path).length), 0);
    this.reach = (longest + 2) * MAX_BYTES_A_CHARACTER;
  }

  /** The most specific route; `ambiguous` if an upstream could take the path for another route's. */
  match(hostname: string, method: string, path: string): RouteConfig | 'ambiguous' | undefined {
    const readings = readingsOf(path, this.reach);
    if (!readings) return 'ambiguous';
    const verb = method === 'HEAD' ? 'GET' : method;
    const route = this.asWritten.find(hostname, verb, readings[0] ?? path);
    if (!route) return undefined;

    if (route.stripPrefix) {
      // The upstream sees only the rest, whose start it may take for a host.
      const ofRest = readingsOf(splitAtPrefix(route, path).rest, this.reach);
      if (!ofRest) return 'ambiguous';
      const prefix = route.path === '/' ? '' : percentDecode(route.path);
      for (const reading of ofRest) readings.push(reading === '/' ? prefix || '/' : prefix + reading);
    }
    const leadsHere = (reading: string) =>
      this.asWritten.find(hostname, verb, reading) === route &&
      this.folded.find(hostname, verb, fold(reading)) === route;
    // Most frameworks take `/a/` for `/a`, which matters to `exact` routes.
    const agree = readings.every(
      (reading) =>
        leadsHere(reading) && (reading === '/' || !reading.endsWith('/') || leadsHere(reading.slice(0, -1))),
    );
    return agree ? route : 'ambiguous';
  }
}

/** Cuts a path that matched the route, byte for byte, after the route's own segments. */
export function splitAtPrefix(route: RouteConfig, path: string): { prefix: string; rest: string } {
  const length = route.path === '/' ? 1 : route.path.split('/').length;
  const prefix = path.split('/', length).join('/');
  return { prefix, rest: path.slice(prefix.length) || '/' };
}

function newBranch(): Branch {
  return { routes: [], children: new Map() };
}

function childOf(children: Map<string, Branch>, key: string): Branch {
  let child = children.get(key);
  if (!child) children.set(key, (child = newBranch()));
  return child;
}

function deepest(root: Branch, method: string, path: string): RouteConfig | undefined {
  let best: RouteConfig | undefined;
  let branch: Branch | undefined = root;
  let position = path === '/' ? 1 : 0;
  while (branch) {
    const atEnd = position >= path.length;
    for (const route of branch.routes) {
      if ((atEnd || !route.exact) && (!route.methods || route.methods.includes(method))) {
        best = route;
        break;
      }
    }
    if (atEnd || branch.children.size === 0) break;
    const slash = path.indexOf('/', position + 1);
    const end = slash === -1 ? path.length : slash;
    branch = branch.children.get(path.slice(position + 1, end));
    position = end;
  }
  return best;
}
