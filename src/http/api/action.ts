import { endpoint, type Call, type Definition, type Endpoint } from './endpoint.js';
import * as replies from './replies.js';

/** Defines an endpoint whose only response is `{ok: true}`. */
export function action<SignedIn extends boolean, Body = undefined>({
  handle,
  ...definition
}: Omit<Definition<Body, undefined, SignedIn>, 'handle' | 'returns'> & {
  handle: (call: Call<Body, undefined, SignedIn>) => Promise<unknown>;
}): Endpoint {
  return endpoint<SignedIn, Body>({
    ...definition,
    returns: replies.ok,
    async handle(call) {
      await handle(call);
      return { ok: true };
    },
  });
}
