import { Router, type RequestHandler } from 'express';
import { lazyModule } from '../base/lazy-module.js';
import { lazyRouter } from '../http/lazy-router.js';
import type * as AccountPages from '../features/account/pages.js';
import { serveAsset } from '../ui/asset-files.js';
import type * as ConsolePages from '../features/console/pages.js';
import type { ConsoleTools } from '../features/console/tools.js';
import type { Page } from '../ui/page.js';
import type * as PageModule from '../ui/page.js';
import type * as SignInPages from '../features/sign-in/pages.js';

const loadPageModule = lazyModule<typeof PageModule>('../ui/page.js', import.meta);
const loadSignInPages = lazyModule<typeof SignInPages>('../features/sign-in/pages.js', import.meta);
const loadAccountPages = lazyModule<typeof AccountPages>('../features/account/pages.js', import.meta);
const loadConsolePages = lazyModule<typeof ConsolePages>('../features/console/pages.js', import.meta);

/** All the pages, with paths relative to `authPath`. */
export function pagesRouter(tools: ConsoleTools): Router {
  const router = Router({ caseSensitive: true });
  router.get('/assets/:name', serveAsset);
  router.all(
    ['/sign-in{/*rest}', '/sign-up', '/sign-out', '/forgot-password', '/reset-password', '/oidc/*rest'],
    lazily(async () => (await loadSignInPages()).signInPages),
  );
  router.all(
    ['/account{/*rest}', '/second-factor'],
    lazily(async () => (await loadAccountPages()).accountPages),
  );
  router.all(
    '/console{/*rest}',
    lazily(async () => (await loadConsolePages()).consolePages(tools)),
  );
  return router;
}

function lazily(load: () => Promise<Page[]>): RequestHandler {
  return lazyRouter(async () => (await loadPageModule()).routerOf(await load()));
}
