import type { Path } from '../problems.js';
import { foldHeaderName } from '../values/http.js';
import { routesOf, type CheckContext } from './check.js';

export function checkIdentityHeaders({ draft, findings }: CheckContext): void {
  const check = (headers: object | undefined, owner: Path) => {
    const seen = new Map<string, string>();
    for (const name of Object.keys(headers ?? {})) {
      const first = seen.get(foldHeaderName(name));
      if (first === undefined) seen.set(foldHeaderName(name), name);
      else
        findings.error(
          [...owner, 'identityHeaders', name],
          `this is the same header as ${first}`,
          'keep one of them',
        );
    }
  };
  for (const [name, upstream] of Object.entries(draft.upstreams ?? {})) {
    check(upstream?.identityHeaders, ['upstreams', name]);
  }
  for (const { route, at } of routesOf(draft)) check(route.identityHeaders, at);
}
