import type { GatewayError } from '../base/errors.js';
import { SetupError } from '../base/setup-error.js';
import type { CookieNames } from '../config/config.js';
import { claimedEntrance } from '../core/sessions/tokens.js';

interface Address {
  method: string;
  path: string;
}

/** Another API that the gateway serves beside its own. Sessions opened through it carry its name. */
export interface Entrance<Route extends Address = Address> {
  name: string;
  /** With whole paths. */
  endpoints: Route[];
  /** Where its cookie sessions go by other names than the gateway's. */
  cookieNames?: CookieNames;
  /** A refusal as the JSON that its clients expect. `path` is the request's. */
  envelope(error: GatewayError, path: string): object;
}

export class Entrances {
  private readonly byRoute = new Map<string, Entrance>();

  constructor(readonly all: readonly Entrance[]) {
    for (const entrance of all) {
      for (const { method, path } of entrance.endpoints) {
        const other = this.byRoute.get(`${method} ${path}`);
        if (other)
          throw new SetupError(
            `The dialects ${other.name} and ${entrance.name} both serve ${path}. Give one of them another \`path\`.`,
          );
        this.byRoute.set(`${method} ${path}`, entrance);
      }
    }
  }

  /** Only its own routes are an entrance's. What lies beside and below them is for the route table. */
  serving({ method, path }: Address): Entrance | undefined {
    return this.byRoute.size === 0
      ? undefined
      : this.byRoute.get(`${method === 'HEAD' ? 'GET' : method} ${path}`);
  }

  /** The one that the token says it is from. That is enough to choose an envelope by, and nothing else. */
  claimedBy(token: string | undefined): Entrance | undefined {
    const name = token === undefined || this.all.length === 0 ? undefined : claimedEntrance(token);
    return this.all.find((entrance) => entrance.name === name);
  }
}
