import { Router, type RequestHandler } from 'express';
import { serveAsset } from './asset-files.js';
import type { ConsoleTools } from './console/tools.js';
import type { Page } from './page.js';

/** All the pages, with paths relative to `authPath`. */
export function pagesRouter(tools: ConsoleTools): Router {
  const router = Router({ caseSensitive: true });
  router.get('/assets/:name', serveAsset);
  router.all(
    ['/sign-in{/*rest}', '/sign-up', '/sign-out', '/forgot-password', '/reset-password', '/oidc/*rest'],
    whenAskedFor(async () => (await import('./sign-in/pages.js')).signInPages),
  );
  router.all(
    ['/account{/*rest}', '/second-factor'],
    whenAskedFor(async () => (await import('./account/pages.js')).accountPages),
  );
  router.all(
    '/console{/*rest}',
    whenAskedFor(async () => (await import('./console/pages.js')).consolePages(tools)),
  );
  return router;
}

/** Keeps pages out of start-up. */
function whenAskedFor(load: () => Promise<Page[]>): RequestHandler {
  let router: Router | undefined;
  return async (request, response, next) => {
    router ??= (await import('./page.js')).routerOf(await load());
    router(request, response, next);
  };
}
