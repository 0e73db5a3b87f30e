import type { RequestHandler, Router } from 'express';

/** Keeps a router, and all that it imports, out of start-up. */
export function lazyRouter(load: () => Promise<Router>): RequestHandler {
  let router: Router | undefined;
  return async (request, response, next) => {
    router ??= await load();
    router(request, response, next);
  };
}
