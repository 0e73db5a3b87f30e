import { canonicalName } from '../base/header-name.js';
import type { Config } from '../config/config.js';

/** Headers by which upstreams of one kind or another learn who is asking, or from where. */
const RESERVED =
  /^(?:x-user-(?!agent$)|remote-|x-auth-request-|x-gatehouse-|(?:x-forwarded-(?:user|email|groups|preferred-username)|forwarded|x-real-ip)$)/;

/** Returns a test for the request headers that only the gateway may set, on any route. The test takes a canonical name. */
export function reservedHeaderTest({ upstreams, routes }: Config): (canonical: string) => boolean {
  const configured = new Set(
    [...Object.values(upstreams), ...routes].flatMap((each) =>
      Object.keys(each.identityHeaders).map(canonicalName),
    ),
  );
  return (canonical) => RESERVED.test(canonical) || configured.has(canonical);
}
