import type { Admitted } from '../http/admit.js';
import type { Edge } from '../http/edge.js';
import type { Inbound } from '../http/inbound.js';
import { reservedHeaderTest } from '../http/reserved-headers.js';
import { splitAtPrefix } from '../policy/route-table.js';
import { RequestHeaders } from './request-headers.js';

/** A request as its upstream will get it. */
export interface Outbound {
  target: string;
  /** Names and values in turn. `Host` is left out, since it may depend on the member. */
  headers: string[];
  /** What was stripped from the path. */
  prefix: string;
}

const builders = new WeakMap<Edge, RequestHeaders>();

export function outboundOf(
  edge: Edge,
  inbound: Inbound,
  rawHeaders: readonly string[],
  { route, identity }: Admitted,
): Outbound {
  let builder = builders.get(edge);
  if (!builder) builders.set(edge, (builder = new RequestHeaders(reservedHeaderTest(edge.config))));

  let { target } = inbound;
  let prefix = '';
  if (route.stripPrefix) {
    const split = splitAtPrefix(route, inbound.path);
    prefix = split.prefix;
    target = split.rest + target.slice(inbound.path.length);
  }
  const headers = builder.build(inbound, rawHeaders, prefix);
  if (identity) headers.push(...edge.identityHeaders(route).of(identity));
  return { target, headers, prefix };
}
