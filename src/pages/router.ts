import { Router, type RequestHandler } from 'express';
import { whenAskedFor } from '../http/when-asked-for.js';
import { serveAsset } from './asset-files.js';
import type { ConsoleTools } from './console/tools.js';
import type { Page } from './page.js';

/** All the pages, with paths relative to `authPath`. */
export function pagesRouter(tools: ConsoleTools): Router {
  const router = Router({ caseSensitive: true });
  router.get('/assets/:name', serveAsset);
  router.all(
    ['/sign-in{/*rest}', '/sign-up', '/sign-out', '/forgot-password', '/reset-password', '/oidc/*rest'],
    lazily(async () => (await import('./sign-in/pages.js')).signInPages),
  );
  router.all(
    ['/account{/*rest}', '/second-factor'],
    lazily(async () => (await import('./account/pages.js')).accountPages),
  );
  router.all(
    '/console{/*rest}',
    lazily(async () => (await import('./console/pages.js')).consolePages(tools)),
  );
  return router;
}

function lazily(load: () => Promise<Page[]>): RequestHandler {
  return whenAskedFor(async () => (await import('./page.js')).routerOf(await load()));
}
