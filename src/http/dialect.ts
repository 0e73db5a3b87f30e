import type { GatewayError } from '../base/errors.js';
import { SetupError } from '../base/setup-error.js';
import type { CookieNames } from '../config/config.js';
import { unverifiedDialectName } from '../core/sessions/tokens.js';
import type { Endpoint } from './api/endpoint.js';

/** Another API that the gateway serves beside its own. A session opened through it stores its name as `policy.entrance`. */
export interface Dialect {
  name: string;
  /** Their paths are absolute, not relative to `authPath`. */
  endpoints: Endpoint[];
  /** Set if the dialect's session cookies have other names than the gateway's. */
  cookieNames?: CookieNames;
  /** Returns an error as the JSON that the dialect's clients expect. `path` is the request's. */
  envelope(error: GatewayError, path: string): object;
}

/** The dialects that are turned on. No two of them serve the same route. */
export class Dialects {
  constructor(readonly all: readonly Dialect[]) {
    const owners = new Map<string, string>();
    for (const { name, endpoints } of all) {
      for (const { method, path } of endpoints) {
        const other = owners.get(`${method} ${path}`);
        if (other !== undefined)
          throw new SetupError(
            `The dialects ${other} and ${name} both serve ${path}. Give one of them another \`path\`.`,
          );
        owners.set(`${method} ${path}`, name);
      }
    }
  }

  /** Returns the dialect that the token names. The token is not verified, so use this only to choose an error format. */
  claimedBy(token: string | undefined): Dialect | undefined {
    const name = token === undefined || this.all.length === 0 ? undefined : unverifiedDialectName(token);
    return this.all.find((dialect) => dialect.name === name);
  }
}
